"""Lets sparsecheck run a set that issues its keys. Change the lines marked REPLACE, or drop them.

sparsecheck check -- python3 slots_adapter.py
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from sparsecheck import SparseCheck


def main() -> None:
    check = SparseCheck[StandIn]("my-slots", size=lambda it: it.size)  # REPLACE
    # sparsecheck's keys are names, and this table has the handle of each.
    handles = check.handles()  # REPLACE: if handles recur by design, add .forget_after(k)

    def take(it: StandIn, name: int) -> int | None:
        return None if (h := handles.remove(name)) is None else it.remove(h)  # REPLACE

    def clear(it: StandIn) -> None:
        it.clear()  # REPLACE
        handles.clear()

    check.start("init_empty", lambda n, _: StandIn())  # REPLACE
    check.operation("issue", "put", "fresh", "payload").step(
        lambda it, name, payload: handles.issue(name, it.insert(payload))  # REPLACE
    )
    check.operation("replace", "put", "member", "payload").step(
        lambda it, name, payload: it.replace(handles.get(name), payload)  # REPLACE
    )
    check.operation("take", "remove", "value").answer("returned", take)
    check.step("clear", clear)
    check.operation("sort_free_list", "skip").step(lambda it: it.sort_free_list())  # REPLACE
    # A set that reuses its slots never needs more than it once had entries.
    check.invariant(
        "no_lost_slot",
        lambda it: all(slot < handles.peak() for (slot, _), _ in it.items()),  # REPLACE
    )
    check.show("payloads", lambda it: ((handles.name(h), x) for h, x in it.items()))  # REPLACE
    check.lookup(lambda it, key: None if (h := handles.get(key)) is None else it.get(h))  # REPLACE
    # REPLACE, or drop them all: from these, a report shows a fault as plain code too.
    check.code("init_empty", "slots = StandIn()")
    check.code("issue", "h{0} = slots.insert({1})")
    check.code("replace", "slots.replace(h{0}, {1})")
    check.code("take", "print(slots.remove(h{0}))")
    check.code("clear", "slots.clear()")
    check.code("sort_free_list", "slots.sort_free_list()")
    check.code("show size", "print(slots.size)")
    check.code("show payloads", "print(slots.get(h{0}))")
    check.code("show handle", "print(h{0})")
    check.code("show broken", "print(len(slots.slots))")
    check.serve()


# Delete these two classes once your own have taken their place.


@dataclass
class Slot:
    generation: int = 0
    payload: int | None = None


class StandIn:
    """A handle is a slot's index and its generation."""

    def __init__(self) -> None:
        self.slots: list[Slot] = []
        self.free: list[int] = []
        self.size = 0

    def insert(self, payload: int) -> tuple[int, int]:
        if not self.free:
            self.free.append(len(self.slots))
            self.slots.append(Slot())
        index = self.free.pop()
        self.slots[index].payload = payload
        self.size += 1
        return index, self.slots[index].generation

    def get(self, handle: tuple[int, int]) -> int | None:
        slot = self.slots[handle[0]]
        return slot.payload if slot.generation == handle[1] else None

    def replace(self, handle: tuple[int, int], payload: int | None) -> int | None:
        if (old := self.get(handle)) is not None:
            self.slots[handle[0]].payload = payload
        return old

    def remove(self, handle: tuple[int, int]) -> int | None:
        if (payload := self.replace(handle, None)) is None:
            return None
        slot = self.slots[handle[0]]
        slot.generation += 1
        self.free.append(handle[0])
        self.size -= 1
        return payload

    def clear(self) -> None:
        for handle, _ in self.items():
            self.remove(handle)

    def sort_free_list(self) -> None:
        self.free.sort(reverse=True)

    def items(self) -> Iterator[tuple[tuple[int, int], int]]:
        for index, slot in enumerate(self.slots):
            if slot.payload is not None:
                yield (index, slot.generation), slot.payload


if __name__ == "__main__":
    main()
