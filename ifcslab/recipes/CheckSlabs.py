"""The ifcpatch recipe CheckSlabs. ifcpatch finds a recipe by its file's name, hence the capitals."""

from __future__ import annotations

import logging

import ifcopenshell

import ifcslab
from ifcslab.ifc.source import open_model
from ifcslab.stages.publishing import with_results
from ifcslab.stages.runtime import timestamp


class Patcher:
    def __init__(
        self, file: ifcopenshell.file, logger: logging.Logger, config: str = "", reports: str = ""
    ) -> None:
        """Check the reinforced concrete slabs, and add the results as SlabCheck property sets

        :param config: A settings file of ifcslab. Empty for the defaults.
        :param reports: A folder for the reports. Empty for none.
        """
        self.file, self.logger = file, logger
        self.config, self.reports = config, reports

    def patch(self) -> None:
        result = ifcslab.check(self.file, self.config or None, output=self.reports or None)
        checked = with_results(open_model(self.file), result, timestamp())
        self.file_patched = ifcopenshell.file.from_string(checked.decode())
        level = logging.INFO if result.summary.status == "pass" else logging.WARNING
        self.logger.log(level, "ifcslab: %s", result.summary)
