"""Lets sparsecheck run several domains on one trail. Change the lines marked REPLACE, or drop them.

sparsecheck check -- python3 store_adapter.py
"""

from __future__ import annotations

from sparsecheck import SparseCheck


def main() -> None:
    check = SparseCheck[StandIn]("my-store", size=lambda it: it.size)  # REPLACE
    # A set is made from N and LO, its least value, which is 0 unless you declare a range.
    # Without a trail: check.start("init", ...) and check.several_sets()
    check.store(
        "init",
        make_trail=Trail,  # REPLACE
        make_set=lambda trail, n, _: StandIn(trail, n),  # REPLACE
        save=lambda trail: trail.save(),  # REPLACE
        restore=lambda trail: trail.restore(),  # REPLACE
    )
    # Each method has its name, the event that has its effect, and the kinds of its arguments.
    check.operation("remove", "remove", "member").step(StandIn.remove)  # REPLACE
    # A query is the call, and then the same question put to the model, which is a dict.
    check.operation("is_fixed", "skip").query(StandIn.is_fixed, lambda it: len(it) == 1)  # REPLACE
    check.declare("max_sets", 5000)  # REPLACE: how many domains it takes
    check.fails_with(WipeoutError)  # REPLACE: without it, a domain may be empty
    # If the array is private, show the iterator: check.show("live", lambda it: iter(it))
    check.show("dom", lambda it: it.dom)  # REPLACE
    check.show("removed", lambda it: it.lost_since_save())  # REPLACE
    # REPLACE, or drop them all: from these, a report shows a fault as plain code too.
    check.code("init", "trail = Trail()\nx{set} = StandIn(trail, {n})")
    check.code("new", "x{set} = StandIn(trail, {n})")
    check.code("use", "")
    check.code("save", "trail.save()")
    check.code("restore", "trail.restore()")
    check.code("remove", "x{set}.remove({0})")
    check.code("is_fixed", "print(x{set}.is_fixed())")
    check.code("a wipeout", "try:\n    {call}\nexcept WipeoutError:\n    print('failed')")
    check.code("show size", "print(x{set}.size)")
    check.code("show dom", "print(x{set}.dom)")
    check.code("show removed", "print(x{set}.lost_since_save())")
    check.serve()


# Delete these three classes once your own have taken their place.


class WipeoutError(Exception):
    pass


class Trail:
    def __init__(self) -> None:
        # For each checkpoint, the size that each domain had before its first change.
        self.levels: list[dict[StandIn, int]] = [{}]

    def save(self) -> None:
        self.levels.append({})

    def restore(self) -> None:
        for domain, size in self.levels.pop().items():
            domain.size = size


class StandIn:
    def __init__(self, trail: Trail, n: int) -> None:
        self.trail, self.size = trail, n
        self.dom, self.map = list(range(n)), list(range(n))

    def remove(self, value: int) -> None:
        self.trail.levels[-1].setdefault(self, self.size)
        self.size -= 1
        other, vacated = self.dom[self.size], self.map[value]
        self.dom[self.size], self.dom[vacated] = value, other
        self.map[value], self.map[other] = self.size, vacated
        if self.size == 0:
            raise WipeoutError

    def is_fixed(self) -> bool:
        return self.size == 1

    def lost_since_save(self) -> list[int]:
        return self.dom[self.size : self.trail.levels[-1].get(self, self.size)]


if __name__ == "__main__":
    main()
