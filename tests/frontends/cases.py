"""An adapter for each name in verdicts.txt. See judge.py."""

from __future__ import annotations

import asyncio
import sys
from collections.abc import Callable, Iterator, Sequence
from enum import Enum
from itertools import count
from typing import Any

from sparsecheck import SparseCheck


class Key(Enum):
    RED = 0
    GREEN = 1
    BLUE = 2


class Hashed:
    """A correct set. Removed keys stay behind the members, as in a domain."""

    def __init__(self, keys: Sequence[int] = ()) -> None:
        self.keys, self.size = list(keys), len(keys)
        self.slots = {key: slot for slot, key in enumerate(keys)}
        self.payloads = dict.fromkeys(keys, 0)

    def put(self, key: int, payload: int) -> None:
        if key not in self.slots:
            self.slots[key] = len(self.keys)
            self.keys.append(key)
        if key not in self.payloads:
            self._move(key, self.size)
            self.size += 1
        self.payloads[key] = payload

    def remove(self, key: int) -> None:
        del self.payloads[key]
        self.size -= 1
        self._move(key, self.size)

    def _move(self, key: int, slot: int) -> None:
        other, vacated = self.keys[slot], self.slots[key]
        self.keys[slot], self.keys[vacated] = key, other
        self.slots[key], self.slots[other] = slot, vacated


class Announced:
    def __init__(self, name: str, trail: Announced | None = None) -> None:
        self.name, self.trail = name, trail
        # A set that is in a cycle outlasts its last reference.
        self.cycle = self
        print(name, "made")

    def __del__(self) -> None:
        print(self.name, "gone")
        if self.name == "set 3":
            raise ValueError("unlucky")


check = SparseCheck[Any]("case", size=lambda it: it.size)


def full(n: int, lo: int) -> Hashed:
    return Hashed(range(lo, lo + n))


def as_map(**fields: Callable[[Hashed], object]) -> None:
    check.start("init_empty", lambda *_: Hashed())
    check.step("put", Hashed.put)
    with_removal(**fields)


def as_domain(**fields: Callable[[Hashed], object]) -> None:
    check.start("init", full)
    with_removal(dom=lambda it: it.keys, **fields)


def with_removal(**fields: Callable[[Hashed], object]) -> None:
    check.step("remove", Hashed.remove)
    check.declare("range", [-1000, 1000])
    for field, read in fields.items():
        check.show(field, read)


def own_types(expected: bool) -> None:
    import numpy as np

    as_map(
        dense=lambda it: [Key(key) for key in it.keys],
        sparse=lambda it: np.array([it.slots.get(key, np.nan) for key in range(len(Key))]),
        payloads=lambda it: np.array(list(it.payloads.items()), dtype=np.int64),
        min=lambda it: np.uint8(min(it.payloads)),
    )
    check.declare("range", np.array([0, 2]))
    check.declare("max_n", np.int64(len(Key)))
    check.declare("starts_at", Key.RED)
    check.answer("contains", "result", lambda it, key: np.bool_(key in it.payloads) == expected)


def drain_silently(it: Hashed) -> list[int]:
    for key in list(it.payloads):
        it.remove(key)
    return []


def own_operations(is_lazy: bool) -> None:
    def erase(it: Hashed, keys: list[int]) -> list[int]:
        payloads = [it.payloads[key] for key in keys]
        for key in keys[:1] if is_lazy else keys:
            it.remove(key)
        return payloads

    check.operation("reserve", "init_empty").start(lambda *_: Hashed())
    check.operation("set", "put").step(Hashed.put)
    check.operation("erase", "remove").batch().answer("returned", erase)
    check.operation("has", "contains").answer("result", lambda it, key: key in it.payloads)
    check.invariant("has_size", lambda it: it.size == len(it.payloads))
    check.show("payloads", lambda it: it.payloads)


def with_handles(case: str) -> None:
    """A handle is its name, plus 100 for each renewal. The set keeps it as the name's payload."""
    handles = check.handles()

    def issue(it: Hashed, name: int, handle: int) -> None:
        it.put(name, handle)
        handles.issue(name, handle)

    def finds(it: Hashed, name: int) -> bool:
        handle = handles.get(name)
        return name in it.payloads and (case == "old-handle-lives" or handle == it.payloads[name])

    rise, error = 100 * (case != "idle-renewal"), 700 * (case == "unissued-handle")
    check.start("init_empty", lambda *_: Hashed())
    check.operation("issue", "insert", "fresh").step(lambda it, name: issue(it, name, name))
    check.operation("renew", "skip", "member").step(
        lambda it, name: issue(it, name, handles.remove(name) + rise)
    )
    check.show("live", lambda it: [handles.name(h + error) for h in it.payloads.values()])
    check.members(finds)


def keep_lazily(it: Hashed, kept: list[int]) -> Iterator[int]:
    for key in set(it.payloads) - set(kept):
        it.remove(key)
        yield key


def refuse_a_name(_: Hashed) -> None:
    raise ValueError("\udc80 in a name")


def declare_flaw(case: str) -> None:
    """Those that add one flawed operation or invariant to a map."""
    as_map(payloads=lambda it: it.payloads)
    match case:
        case "wrong-returned":
            check.answer("remove", "returned", Hashed.remove)
        case "short-drain":
            check.answer("clear", "visited", drain_silently)
        case "broken-invariant":
            check.invariant("is_small", lambda it: it.size < 2)
        case "no-result":
            check.answer("contains", "result", lambda it, key: key in it.payloads and None)
        case "no-visits":
            check.answer("clear", "visited", lambda it: drain_silently(it) or None)
        case "visiting-insert":
            check.operation("add", "insert").answer("visited", lambda it, k: [k])
        case "silent-contains":
            check.operation("has", "contains").step(lambda it, key: key in it.payloads)
        case "lazy-step":
            check.operation("keep", "intersect").step(keep_lazily)
        case "list-parameter":
            check.step("intersect", lambda it, kept: list(keep_lazily(it, kept)))
            check.start("init_with", lambda values: Hashed(values))
        case "starred-operation":
            check.operation("keep", "intersect").step(lambda it, *kept: keep_lazily(it, list(kept)))
        case "misfit-event":
            check.step("clear", lambda it, numbers: None)
        case "misfit-members":
            check.members(lambda key: key)  # type: ignore[misc, arg-type]
        case "async-step":
            check.step("clear", asyncio.sleep)
        case "unhashable-handle":
            handles = check.handles()
            check.step("clear", lambda _: handles.issue(0, []))  # type: ignore[arg-type]
        case "cyclic-finalizer":
            check.operation("grow", "skip").step(lambda it: setattr(it, "part", Announced("set 3")))
        case "lone-surrogate":
            check.step("clear", refuse_a_name)
        case "invariant-is-a-list":
            check.invariant("has_keys", lambda it: it.keys)
        case "unknown-event":
            check.operation("take", "remov").step(Hashed.remove)
        case "declared-twice":
            check.operation("take", "remove").step(Hashed.remove)
            check.operation("take", "remove").step(Hashed.remove)
        case "without-call":
            check.operation("take", "remove")
        case "misfit-call":
            check.operation("swap", "skip").step(lambda it, first, second: None)
        case "step-as-start":
            check.operation("take", "remove").start(full)
        case "copy-not-added":
            check.several_sets()
            check.operation("clone", "copy").step(id)
        case _:
            raise ValueError(f"there is no case {case}")


def lifetimes() -> None:
    numbers = count()
    own = SparseCheck[Announced]("case", size=lambda _: 0)
    own.store(
        "init",
        make_trail=lambda: Announced("trail"),
        make_set=lambda trail, *_: Announced(f"set {next(numbers)}", trail),
        save=id,
        restore=id,
    )
    own.serve()
    print("served")


def main(case: str) -> None:
    match case:
        case "hashed-map":
            as_map(dense=lambda it: it.keys, sparse=lambda it: it.slots)
            check.show("payloads", lambda it: it.payloads)
        case "listed-entries":
            as_map(dense=lambda it: it.keys, sparse=lambda it: iter(it.slots.items()))
        case "hashed-domain":
            as_domain(map=lambda it: it.slots)
        case "stale-index":
            as_map(dense=lambda it: it.keys, sparse=lambda it: dict.fromkeys(it.slots, 0))
        case "own-types" | "negated-result":
            own_types(expected=case == "own-types")
        case "result-is-a-list":
            as_domain()
            check.answer("remove", "result", lambda it, _: it.keys)
        case "wide-range":
            as_domain()
            check.declare("range", [0, 2**53 + 1])
        case "late-start":
            as_domain()
            check.declare("range", None)
            check.declare("starts_at", 2**53)
        case "misspelt-answer":
            check.answer("remove", "reslt", Hashed.remove)
        case "misspelt-show":
            as_domain(dens=lambda it: it.keys)
        case "misspelt-declare":
            check.declare("maxN", 9)
        case "start-as-step":
            check.step("init", full)
            with_removal(dom=lambda it: it.keys)
        case "lookup-alone":
            as_map()
            check.lookup(lambda it, key: it.payloads.get(key))
        case "payloads-alone":
            as_map(payloads=lambda it: it.payloads)
        case "lookup-misses-a-key":
            as_map(dense=lambda it: it.keys, payloads=lambda it: it.payloads)
            check.lookup(lambda *_: None)
        case "lookup-or-contains":
            as_map(payloads=lambda it: it.payloads)
            check.members(lambda it, key: key in it.payloads)
            check.lookup(lambda *_: None)
        case "entries-miss-a-key":
            as_map(
                dense=lambda it: it.keys, payloads=lambda it: [*it.payloads.items()][:1] * it.size
            )
            check.lookup(lambda it, key: it.payloads.get(key))
        case "map-as-dense":
            as_map(dense=lambda it: dict(enumerate(it.keys)))
        case "renewed-handle" | "idle-renewal" | "old-handle-lives" | "unissued-handle":
            with_handles(case)
        case "several-sets":
            as_domain()
            check.several_sets()
        case "store-without-save":
            check.store("init", object, lambda _, n, lo: full(n, lo))
            with_removal(dom=lambda it: it.keys)
        case "own-operations" | "lazy-batch":
            own_operations(is_lazy=case == "lazy-batch")
        case _:
            declare_flaw(case)
    check.serve()


if sys.argv[1] == "lifetimes":
    lifetimes()
else:
    main(sys.argv[1])
