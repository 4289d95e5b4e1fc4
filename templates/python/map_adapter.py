"""Lets sparsecheck run a set that starts empty. Change the lines marked REPLACE, or drop them.

sparsecheck check -- python3 map_adapter.py
"""

from __future__ import annotations

from sparsecheck import SparseCheck


def main() -> None:
    check = SparseCheck[StandIn]("my-map", size=lambda it: len(it.dense))  # REPLACE
    # Give N only to a set that cannot grow, or its growth goes unchecked.
    check.start("init_empty", lambda n, _: StandIn())  # REPLACE
    # Each method has its name, the event that has its effect, and the kinds of its arguments.
    # Without payloads: check.operation("add", "insert", "value").step(StandIn.add)
    check.operation("put", "put", "value", "payload").step(StandIn.put)  # REPLACE
    check.operation("remove", "remove", "value").step(StandIn.remove)  # REPLACE: or "member"
    check.operation("clear", "clear").step(StandIn.clear)  # REPLACE
    check.operation("contains", "contains").answer("result", StandIn.contains)  # REPLACE
    # A query is the call, and then the same question put to the model, which is a dict.
    check.operation("is_empty", "skip").query(StandIn.is_empty, lambda model: not model)  # REPLACE
    # A call can say what it removed: check.operation("pop", "removal").answer("left", StandIn.pop)
    # If the arrays are private, show the iterator: check.show("live", lambda it: iter(it))
    check.show("dense", lambda it: it.dense)  # REPLACE
    check.show("sparse", lambda it: it.sparse)  # REPLACE
    check.lookup(lambda it, key: it.get(key))  # REPLACE
    # REPLACE, or drop them all: from these, a report shows a fault as plain code too.
    check.code("init_empty", "table = StandIn()")
    check.code("put", "table.put({0}, {1})")
    check.code("remove", "table.remove({0})")
    check.code("clear", "table.clear()")
    check.code("contains", "print(table.contains({0}))")
    check.code("is_empty", "print(table.is_empty())")
    check.code("show size", "print(len(table.dense))")
    check.code("show dense", "print(table.dense)")
    check.code("show sparse", "print(table.sparse)")
    check.code("show payloads", "print(table.get({0}))")
    check.serve()


class StandIn:
    """Delete this once your own class has taken its place."""

    def __init__(self) -> None:
        self.dense: list[int] = []
        self.sparse = [0] * 4
        self.payloads: list[int] = []

    def is_empty(self) -> bool:
        return not self.dense

    def contains(self, key: int) -> bool:
        return self.get(key) is not None

    def get(self, key: int) -> int | None:
        if key >= len(self.sparse):
            return None
        slot = self.sparse[key]
        return self.payloads[slot] if slot < len(self.dense) and self.dense[slot] == key else None

    def put(self, key: int, payload: int) -> None:
        if self.contains(key):
            self.payloads[self.sparse[key]] = payload
        else:
            while key >= len(self.sparse):
                self.sparse += [0] * len(self.sparse)
            self.sparse[key] = len(self.dense)
            self.dense.append(key)
            self.payloads.append(payload)

    def remove(self, key: int) -> None:
        if self.contains(key):
            slot = self.sparse[key]
            self.sparse[self.dense[-1]] = slot
            self.dense[slot] = self.dense[-1]
            self.payloads[slot] = self.payloads[-1]
            del self.dense[-1], self.payloads[-1]

    def clear(self) -> None:
        self.dense.clear()
        self.payloads.clear()


if __name__ == "__main__":
    main()
