"""Moving one lecture by hand: where it can go, what else must then move, and what that costs."""

from xl_timetable.model.moving.options import Mover, Option, Outlook

__all__ = ["Mover", "Option", "Outlook"]
