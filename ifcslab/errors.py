"""The errors that ifcslab raises. Each message is one line that names the cause."""


class IfcSlabError(Exception):
    """The root of every error that ifcslab raises on purpose."""


class ModelError(IfcSlabError):
    """A model cannot be read."""


class SettingsError(IfcSlabError):
    """A setting, a mapping or an argument is unknown or impossible."""


class OutputError(IfcSlabError):
    """A result cannot be written."""


class OutOfRangeError(IfcSlabError):
    """A formula was asked about a case that it does not cover. Its argument is a Note."""


class SolveError(IfcSlabError):
    """A plate is a mechanism, or its solution does not converge. Its argument is a Note."""
