"""An adapter for each name in algebra.txt. See judge.py."""

from __future__ import annotations

import sys

from sparsecheck import SparseCheck

Map = dict[int, int]
CASE = sys.argv[1]


def pop(it: Map) -> list[tuple[int, int]]:
    if not it:
        return [(0, 0)] if CASE == "pop-invents-a-key" else []
    key, payload = it.popitem()
    return [(key, 0 if CASE == "pop-forgets-payload" else payload)]


def xor(it: Map, other: Map) -> None:
    for key in [] if CASE == "xor-spares-itself" and other is it else list(other):
        if it.pop(key, None) is None:
            it[key] = 0


def cut(it: Map, bound: int, is_upper: bool) -> None:
    for key in [key for key in it if (key > bound) == is_upper]:
        del it[key]
    if len(it) <= (CASE == "fails-too-soon") and ("fails" in CASE or "never" in CASE):
        raise OverflowError


def next_above(it: Map, bound: int) -> int | None:
    return min((key for key in it if key + (CASE == "next-is-the-bound") > bound), default=None)


def with_algebra(check: SparseCheck[Map]) -> None:
    check.several_sets()
    check.step("remove", lambda it, key: it.pop(key))
    check.operation("remove", "remove", "value").answer(
        "returned", lambda it, key: it.pop(key, None)
    )
    check.operation("equals", "skip", "set").query(
        lambda it, other: it.items() <= other.items() if CASE == "subset-is-equal" else it == other,
        lambda model, other: model == other,
    )
    check.operation("next", "skip", "value").query(
        next_above, lambda model, bound: next((key for key in model if key > bound), None)
    )
    check.operation("keys", "skip").query(
        sorted, lambda model: model[-1] if CASE == "model-raises" else model.keys()
    )
    check.operation("key_set", "skip").query(set, lambda model: model.keys())
    check.operation("pairs", "skip").query(
        lambda it: tuple(sorted(it.items())), lambda model: map(list, model.items())
    )
    check.operation("merge", "addition", "set").joined(lambda _, other: other).step(dict.update)
    check.operation("xor", "change", "set").left(lambda model, other: model.keys() & other).joined(
        lambda model, other: other.keys() - model
    ).step(xor)
    popping = check.operation("pop", "removal")
    if CASE == "no-left":
        popping.step(pop)
    else:
        (popping.left(lambda _: None) if CASE == "left-twice" else popping).answer("left", pop)


def main() -> None:
    check = SparseCheck[Map]("algebra", size=len)
    check.start("init_empty", lambda n, lo: {})
    check.step("put", dict.__setitem__)
    check.operation("cut", "removal", "value", "flag").left(
        lambda model, bound, is_upper: (key for key in model if (key > bound) == is_upper)
    ).step(cut)
    if "fails" in CASE:
        check.fails_with(OverflowError)
    elif "never" in CASE:
        check.declare("wipeout", "never")
    else:
        with_algebra(check)
    check.declare("range", [-9, 99])
    check.show("payloads", lambda it: it)
    check.serve()


main()
