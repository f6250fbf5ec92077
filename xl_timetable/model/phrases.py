"""Small pieces of English that every message needs."""

from collections.abc import Iterable


def counted(number: int, noun: str, plural: str = "") -> str:
    """Say "1 period" or "1,200 periods"."""
    if number == 1:
        return f"1 {noun}"
    return f"{number:,} {plural or noun + ('es' if noun.endswith(('s', 'sh')) else 's')}"


def listed(names: Iterable[object], most: int = 6) -> str:
    """Say "A, B and C", or "A, B and 7 more" past `most`."""
    words = [str(name) for name in names]
    if len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1} more"]
    return " and ".join(words) if len(words) < 3 else f"{', '.join(words[:-1])} and {words[-1]}"


def rooms_phrase(rooms: Iterable[str]) -> str:
    """The first few of the rooms that are free at a time."""
    return listed(rooms, 8)
