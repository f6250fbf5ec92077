"""Editing a FET file for the referee: down to the hard rules that we carry, and with a timetable locked in."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from xml.etree.ElementTree import Element, SubElement, tostring

from xl_timetable.files import safe_xml
from xl_timetable.importers.fet.file import FetFile
from xl_timetable.importers.fet.translation import Translation

_IN_OFFICIAL_MODE = {
    "ConstraintActivityPreferredDay": "ConstraintActivityPreferredStartingTime",
    "ConstraintMaxTotalActivitiesFromSetInSelectedTimeSlots": "ConstraintActivitiesMaxSimultaneousInSelectedTimeSlots",
    "Max_Total_Number_of_Activities": "Max_Number_of_Simultaneous_Activities",
    "ConstraintMaxGapsBetweenActivities": "ConstraintMinDaysBetweenActivities",
    "MaxGaps": "MinDays",
}


def strip(data: bytes) -> bytes:
    """The file with only the hard constraints that we carry. For a fair race, give the result to both sides."""
    root = parse(data)
    musts = Translation(FetFile(root, "the file")).musts
    fallbacks = [(number, [*home, *liked]) for number, home, liked in _home_rooms(root) if liked]
    for constraints in (*root.findall("Time_Constraints_List"), *root.findall("Space_Constraints_List")):
        constraints[:] = [constraint for constraint in constraints if constraint in musts]
        for weight in constraints.iter("Weight_Percentage"):
            # A weighted "min days" stays for the part of it that FET always keeps.
            weight.text = "100" if float(weight.text or 100) == 100 else "0"
    for number, rooms in fallbacks:
        _require_rooms(root, number, rooms)
    _drop_half_day_behaviour(root)
    _drop_block_planning(root)
    return tostring(root, encoding="utf-8", xml_declaration=True)


def lock(data: bytes, places: Mapping[int, tuple[str, str, str, tuple[str, ...]]]) -> bytes:
    """The file with each activity held to its day, hour and room, and to the real rooms of a virtual one."""
    root = parse(data)
    # A locked room would switch off the home rooms, so they are first restated in a form that a lock leaves alone.
    for number, home, _ in list(_home_rooms(root)):
        _require_rooms(root, number, home)
    for number, (day, hour, room, real) in places.items():
        fields = [("Activity_Id", number), ("Preferred_Day", day), ("Preferred_Hour", hour)]
        _add(root, "Time", "ActivityPreferredStartingTime", fields)
        if room:
            parts = [("Number_of_Real_Rooms", len(real)), *(("Real_Room", name) for name in real)] if real else []
            _add(root, "Space", "ActivityPreferredRoom", [("Activity_Id", number), ("Room", room), *parts])
    root[:] = [part for part in root if part.tag != "Timetable_Generation_Options_List"]
    return tostring(root, encoding="utf-8", xml_declaration=True)


def parse(data: bytes) -> Element:
    return safe_xml.parse(data, "the file")


def _home_rooms(root: Element) -> Iterator[tuple[int, list[str], list[str]]]:
    """Each activity that a home room binds, with those rooms, and with its preferred rooms below 100%.

    Worked out apart from the importer, so that one checks the other.
    """
    homes: dict[tuple[str, str | None], list[tuple[list[str], bool]]] = {}
    preferred: dict[tuple[str | None, ...], list[tuple[list[str], bool]]] = {}
    for one in root.iterfind("Space_Constraints_List/*"):
        if one.findtext("Active") == "false":
            continue
        rooms = [child.text or "" for child in one if child.tag in ("Room", "Preferred_Room")]
        entry = rooms, float(one.findtext("Weight_Percentage", "100")) == 100
        if "HomeRoom" in one.tag:
            owner = "Teacher" if "Teacher" in one.tag else "Students"
            homes.setdefault((owner, one.findtext(owner)), []).append(entry)
        elif "PreferredRoom" in one.tag:
            preferred.setdefault(tuple(map(one.findtext, ("Activity_Id", "Subject", "Activity_Tag"))), []).append(entry)
    for activity in root.iterfind("Activities_List/Activity"):
        number, subject = activity.findtext("Id", ""), activity.findtext("Subject")
        keys: list[tuple[str | None, ...]] = [(number, None, None), (None, subject, None)]
        keys += [(None, which, tag.text) for tag in activity.findall("Activity_Tag") for which in (None, subject)]
        wishes = [entry for key in keys for entry in preferred.get(key, ())]
        if activity.findtext("Active") == "false" or any(hard for _, hard in wishes):
            continue
        for owner in ("Teacher", "Students"):
            if len(activity.findall(owner)) == 1:
                for rooms, hard in homes.get((owner, activity.findtext(owner)), ()):
                    if hard:
                        yield int(number), rooms, [room for liked, _ in wishes for room in liked]


def _require_rooms(root: Element, number: int, rooms: Iterable[str]) -> None:
    options = [("Preferred_Room", room) for room in dict.fromkeys(rooms)]
    fields = [("Activity_Id", number), ("Number_of_Preferred_Rooms", len(options)), *options]
    _add(root, "Space", "ActivityPreferredRooms", fields)


def _add(root: Element, family: str, name: str, fields: Iterable[tuple[str, object]]) -> None:
    (constraints,) = root.findall(f"{family}_Constraints_List")
    constraint = SubElement(constraints, f"Constraint{name}")
    for tag, value in (("Weight_Percentage", 100), *fields):
        SubElement(constraint, tag).text = str(value)
    if not name.endswith("s"):
        SubElement(constraint, "Permanently_Locked").text = "true"


def _drop_half_day_behaviour(root: Element) -> None:
    for behaviour in root.iter("Mornings_Afternoons_Behavior"):
        behaviour.text = "Unrestricted"
    root[:] = [part for part in root if not part.tag.startswith("Exception_Teachers")]
    # The two old editions differ only in this: Morocco's teachers work half days, and Algeria's whole ones.
    root.set("version", root.get("version", "").replace("-morocco", "-algeria"))


def _drop_block_planning(root: Element) -> None:
    """That mode has stronger clashes than ours. Its own constraints that we carry have equals in the official mode."""
    root.set("version", root.get("version", "").replace("-bp", ""))
    for mode in root.findall("Mode[.='Block_Planning']"):
        mode.text = "Official"
    for no_gaps in root.iter("ConstraintMaxGapsBetweenActivities"):
        SubElement(no_gaps, "Consecutive_If_Same_Day").text = "true"
        for field in no_gaps:
            field.text = {"Weight_Percentage": "0", "MaxGaps": "1"}.get(field.tag, field.text)
    for element in root.iter():
        element.tag = _IN_OFFICIAL_MODE.get(element.tag, element.tag)
