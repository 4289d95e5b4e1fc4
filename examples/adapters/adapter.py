"""A sparse set with every event, and its adapter.

sparsecheck check -- python3 adapter.py
"""

import json
import sys
import traceback
from collections.abc import Callable, Sequence


class SparseSet:
    """Integers between two limits. The members are `dom[:size]`."""

    def __init__(self, values: Sequence[int]) -> None:
        self.lo = min(values)
        self.dom = list(range(self.lo, max(values) + 1))
        self.map = list(range(len(self.dom)))
        self.size = 0
        self.trail: list[int] = []
        for value in values:
            self.insert(value)

    def __contains__(self, value: int) -> bool:
        return 0 <= value - self.lo < len(self.map) and self.map[value - self.lo] < self.size

    def _move(self, value: int, slot: int) -> None:
        other, vacated = self.dom[slot], self.map[value - self.lo]
        self.dom[slot], self.dom[vacated] = value, other
        self.map[value - self.lo], self.map[other - self.lo] = slot, vacated

    def insert(self, value: int) -> None:
        if value not in self:
            self._move(value, self.size)
            self.size += 1

    def remove(self, value: int) -> None:
        if value in self:
            self._move(value, self.size - 1)
            self.size -= 1

    def keep(self, values: Sequence[int]) -> None:
        kept = [value for value in values if value in self]
        for slot, value in enumerate(kept):
            self._move(value, slot)
        self.size = len(kept)

    def live(self) -> list[int]:
        return self.dom[: self.size]

    def save(self) -> None:
        self.trail.append(self.size)

    def restore(self) -> None:
        self.size = self.trail.pop()


EVENTS: dict[str, Callable[[SparseSet, list[int]], None]] = {
    "remove": lambda subject, args: subject.remove(args[0]),
    "bind": SparseSet.keep,
    "remove_below": lambda subject, args: subject.keep([v for v in subject.live() if v >= args[0]]),
    "remove_above": lambda subject, args: subject.keep([v for v in subject.live() if v <= args[0]]),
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
}


def show(subject: SparseSet) -> dict[str, object]:
    live = subject.live()
    return {
        "size": subject.size,
        "dom": subject.dom,
        "map": subject.map,
        "members": [v for v in range(subject.lo, subject.lo + len(subject.dom)) if v in subject],
        "min": min(live, default=None),
        "max": max(live, default=None),
    }


def main() -> None:
    subject = SparseSet([0])
    for line in sys.stdin:
        words = line.partition("#")[0].split()
        if not words:
            continue
        try:
            event, args = words[0], [int(word) for word in words[1:]]
            if event == "init":
                lo = args[1] if len(args) > 1 else 0
                subject = SparseSet(range(lo, lo + args[0]))
            elif event == "init_with":
                subject = SparseSet(args)
            elif event != "hello":
                EVENTS[event](subject, args)
            reply = HELLO if event == "hello" else show(subject)
        except Exception:  # noqa: BLE001 (whatever the set throws is a finding)
            reply = {"error": traceback.format_exc()}
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    main()
