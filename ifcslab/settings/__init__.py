"""Typed settings, the mappings that users edit, and where each of a slab's inputs came from."""

from ifcslab.settings.inputs import Inputs, resolve
from ifcslab.settings.mapping import Mappings, mappings
from ifcslab.settings.schema import Rule, Settings
from ifcslab.settings.template import template

__all__ = ["Inputs", "Mappings", "Rule", "Settings", "mappings", "resolve", "template"]
