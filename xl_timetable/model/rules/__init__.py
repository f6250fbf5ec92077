"""The rules that a timetable must keep, or should: a file for each family, and a class for each kind."""

# The order of these imports is that of the drop-down list, so they are not sorted.
from xl_timetable.model.rules import placement, pairs, term_pairs, sets, people, buildings, students  # noqa: F401, I001
from xl_timetable.model.rules.rule import KINDS, Family, Ground, Held, Kind, Resource, Role, Rule

__all__ = ["KINDS", "Family", "Ground", "Held", "Kind", "Resource", "Role", "Rule"]
