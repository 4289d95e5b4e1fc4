"""See converse.py."""

from itertools import repeat

from sparsecheck import SparseCheck


def refuse(_: list[int]) -> None:
    raise ValueError('it said "no"\ntwice')


def clear(values: list[int]) -> None:
    print("noise")
    values.clear()


def unless_it_holds(unlucky: int, values: list[int]) -> list[int]:
    if unlucky in values:
        raise ValueError("unlucky")
    return values


check = SparseCheck[list[int]]('pro"be', size=lambda it: len(unless_it_holds(13, it)))
try:
    check.declare("maxN", 9)
except ValueError:
    check.declare("max_n", 9)
check.store("init", object, lambda _, n, lo: list(range(lo, lo + n)), id, id)
check.start("init_with", lambda *values: list(values))
check.step("copy", lambda it: check.add(list(it)))
check.step("subtract", lambda it, other: it.remove(check.sets[other][0]))
check.step("clear", clear)
check.step("sort", refuse)
check.answer("bind", "failed", lambda it, value: value not in it)
check.answer("iterate_remove", "visited", lambda *_: repeat(7))
check.show("live", lambda it: iter(unless_it_holds(14, it)))
check.show("min", min)
check.show("payloads", lambda it: dict.fromkeys(it, 1).items())
check.members(lambda it, value: value in it)
check.lookup(lambda it, key: 2 if key in it else None)
check.serve()
