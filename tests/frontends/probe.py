"""See converse.py."""

import sys
from collections.abc import Iterator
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


def with_events() -> None:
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


def with_operations() -> None:
    check = SparseCheck[list[int]]("probe", size=len)

    def drain(values: list[int]) -> Iterator[int]:
        while values:
            yield values.pop()

    def validate(values: list[int]) -> None:
        unless_it_holds(13, values)

    check.operation("open", "init").store(object, lambda _, n, lo: list(range(lo, lo + n)), id, id)
    check.operation("of", "init_with").start(lambda values: values)
    check.operation("keep", "intersect").answer("returned", lambda _, values: values)
    check.operation("erase", "remove").batch().answer("returned", lambda _, keys: keys)
    check.operation("fill", "put", "absent", "payload").batch().answer(
        "returned", lambda _, pairs: (payload - key for key, payload in pairs)
    )
    check.operation("fix", "bind", "member").answer("failed", lambda it, value: value not in it)
    check.operation("drain", "clear").answer("visited", drain)
    check.operation("clone", "copy").step(lambda it: check.add(list(it)))
    check.operation("select", "use").step(lambda *_: None)
    check.operation("push", "save").step(id)
    check.operation("pop", "restore").step(id)
    check.invariant("is_small", lambda it: len(it) < 3)
    check.invariant("validate", validate)
    check.show("live", iter)
    declare_tables(check)
    check.serve()


def declare_tables(check: SparseCheck[list[int]]) -> None:
    tables, versions = [check.handles().forget_after(2), check.handles()], check.versions()

    def issue(_: object, name: int, handle: int) -> None:
        for table in tables:
            table.issue(name, handle)

    def churn(values: list[int], count: int) -> None:
        for turn in range(count):
            issue(values, 100 + turn, turn)
            for table in tables:
                table.clear()

    check.operation("issue", "put", "fresh", "payload").step(issue)
    check.operation("churn", "skip", "count").step(churn)
    check.operation("take", "remove", "stale").answer("returned", lambda _, x: tables[0].remove(x))
    check.operation("find", "skip", "index").answer("returned", lambda _, x: tables[0].name(x))
    check.operation("get", "skip", "outside").answer(
        "returned", lambda _, name: [table.get(name) for table in tables]
    )
    check.operation("bump", "skip", "value").answer(
        "returned", lambda _, x: [versions.previous(x), versions.current(x), versions.bump(x)]
    )


if sys.argv[1:] == ["operations"]:
    with_operations()
else:
    with_events()
