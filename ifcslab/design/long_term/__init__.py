"""The long-term deflection of a panel, in place of a fixed factor on the elastic one."""
