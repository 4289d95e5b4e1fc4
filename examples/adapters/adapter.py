"""A sparse set with every event, and its adapter.

sparsecheck check -- python3 adapter.py
"""

import json
import math
import sys
import traceback
from collections.abc import Callable, Sequence


class SparseSet:
    """Integers between two limits. The members are `dom[:size]`."""

    def __init__(self, lo: int, n: int) -> None:
        self.lo, self.n, self.size = lo, n, n
        self.dom = list(range(lo, lo + n))
        self.map = list(range(n))
        self.trail: list[int] = []

    def contains(self, value: int) -> bool:
        offset = value - self.lo
        return 0 <= offset < self.n and self.map[offset] < self.size

    def _move(self, value: int, slot: int) -> None:
        other, vacated = self.dom[slot], self.map[value - self.lo]
        self.dom[slot], self.dom[vacated] = value, other
        self.map[value - self.lo], self.map[other - self.lo] = slot, vacated

    def insert(self, value: int) -> None:
        if not self.contains(value):
            self._move(value, self.size)
            self.size += 1

    def remove(self, value: int) -> None:
        if self.contains(value):
            self._move(value, self.size - 1)
            self.size -= 1

    def keep(self, values: Sequence[int]) -> None:
        kept = [value for value in values if self.contains(value)]
        for slot, value in enumerate(kept):
            self._move(value, slot)
        self.size = len(kept)

    def keep_between(self, least: float, greatest: float) -> None:
        for value in self.live():
            if not least <= value <= greatest:
                self.remove(value)

    def live(self) -> list[int]:
        return self.dom[: self.size]

    def save(self) -> None:
        self.trail.append(self.size)

    def restore(self) -> None:
        self.size = self.trail.pop()


EVENTS: dict[str, Callable[[SparseSet, list[int]], None]] = {
    "remove": lambda subject, args: subject.remove(args[0]),
    "bind": SparseSet.keep,
    "remove_below": lambda subject, args: subject.keep_between(args[0], math.inf),
    "remove_above": lambda subject, args: subject.keep_between(-math.inf, args[0]),
    "intersect": SparseSet.keep,
    "clear": SparseSet.keep,
    "insert": lambda subject, args: subject.insert(args[0]),
    "save": lambda subject, _: subject.save(),
    "restore": lambda subject, _: subject.restore(),
}

HELLO = {
    "protocol": 1,
    "name": "python-example",
    "events": ["init_with", *EVENTS],
    "unguarded": list(EVENTS),
    "range": [-(2**63), 2**63 - 1],
    "quiet": True,
}


def show(subject: SparseSet) -> str:
    universe, live = range(subject.lo, subject.lo + subject.n), subject.live()
    fields = {
        "size": subject.size,
        "dom": subject.dom,
        "map": subject.map,
        "members": [value for value in universe if subject.contains(value)],
        "min": min(live, default="null"),
        "max": max(live, default="null"),
    }
    # Integers and their lists print as JSON, and faster than through `json.dumps`.
    return "{" + ",".join(f'"{name}":{value}' for name, value in fields.items()) + "}"


def main() -> None:
    subject = SparseSet(0, 1)
    for line in sys.stdin:
        words = line.partition("#")[0].split()
        if not words:
            continue
        quiet = words[0] == "quiet"
        try:
            event, args = words[quiet], [int(word) for word in words[quiet + 1 :]]
            if event == "init":
                subject = SparseSet(args[1] if len(args) > 1 else 0, args[0])
            elif event == "init_with":
                subject = SparseSet(min(args), max(args) - min(args) + 1)
                subject.keep(args)
            elif event != "hello":
                EVENTS[event](subject, args)
            reply = json.dumps(HELLO) if event == "hello" else "{}" if quiet else show(subject)
        except Exception:  # noqa: BLE001 (whatever the set throws is a finding)
            reply = json.dumps({"error": traceback.format_exc()})
        print(reply, flush=True)


if __name__ == "__main__":
    main()
