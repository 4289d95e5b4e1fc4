"""Lets sparsecheck run a solver's domain. Change the lines marked REPLACE, or drop them.

sparsecheck check -- python3 adapter.py
"""

from sparsecheck import SparseCheck


def main() -> None:
    check = SparseCheck[StandIn]("my-set", size=lambda it: it.size)  # REPLACE
    check.start("init", lambda n, lo: StandIn(lo, lo + n - 1))  # REPLACE
    check.step("remove", lambda it, value: it.remove(value))  # REPLACE
    check.step("bind", lambda it, value: it.bind(value))  # REPLACE
    check.step("save", lambda it: it.save())  # REPLACE
    check.step("restore", lambda it: it.restore())  # REPLACE
    check.declare("unguarded", ["remove"])  # REPLACE: these take absent values too
    check.declare("range", [-(2**63), 2**63 - 1])  # REPLACE: without it, values count from 0
    # If the arrays are private, show the iterator: check.show("live", lambda it: iter(it))
    check.show("dom", lambda it: it.dom)  # REPLACE
    check.show("map", lambda it: it.map)  # REPLACE
    check.members(lambda it, value: it.contains(value))  # REPLACE
    # REPLACE, or drop them all: from these, a report shows a fault as plain code too.
    check.code("init", "domain = StandIn({lo}, {hi})")
    check.code("remove", "domain.remove({0})")
    check.code("bind", "domain.bind({0})")
    check.code("save", "domain.save()")
    check.code("restore", "domain.restore()")
    check.code("show size", "print(domain.size)")
    check.code("show dom", "print(domain.dom)")
    check.code("show map", "print(domain.map)")
    check.code("show members", "print(domain.contains({0}))")
    check.serve()


class StandIn:
    """Delete this once your own class has taken its place. The members are `dom[:size]`."""

    def __init__(self, lo: int, hi: int) -> None:
        self.lo, self.hi, self.size = lo, hi, hi - lo + 1
        self.dom = list(range(lo, hi + 1))
        self.map = list(range(self.size))
        self.trail: list[int] = []

    def contains(self, value: int) -> bool:
        return self.lo <= value <= self.hi and self.map[value - self.lo] < self.size

    def remove(self, value: int) -> None:
        if self.contains(value):
            self.size -= 1
            self._move(value, self.size)

    def bind(self, value: int) -> None:
        self._move(value, 0)
        self.size = 1

    def save(self) -> None:
        self.trail.append(self.size)

    def restore(self) -> None:
        self.size = self.trail.pop()

    def _move(self, value: int, slot: int) -> None:
        other, vacated = self.dom[slot], self.map[value - self.lo]
        self.dom[slot], self.dom[vacated] = value, other
        self.map[value - self.lo], self.map[other - self.lo] = slot, vacated


if __name__ == "__main__":
    main()
