"""sparsecheck's line protocol. An adapter imports this file, which needs no change."""

from __future__ import annotations

import json
import sys
import traceback
from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any, Generic, TypeVar

S = TypeVar("S")
T = TypeVar("T")

DECLARABLE = "unguarded range starts_at min_n max_n max_depth undoes wipeout quiet"


class SparseCheck(Generic[S]):
    """Collects the calls to a set, declares what they amount to, and serves requests.

    A call gets the set and then the numbers of its step.
    """

    def __init__(self, name: str, size: Callable[[S], int]) -> None:
        self.sets: list[S] = []
        self._current = 0
        self._universe = range(0)
        self._size = size
        self._hello: dict[str, object] = {"protocol": 1, "name": name, "quiet": True}
        self._starts: dict[str, Callable[..., S]] = {}
        self._steps: dict[str, tuple[str | None, Callable[..., object]]] = {}
        self._fields: list[tuple[str, Callable[[S], object]]] = []
        self._wipeouts: tuple[type[BaseException], ...] = ()

    def declare(self, field: str, value: object) -> None:
        """Sets a field of `hello`, such as `range`, `unguarded` or `max_n`."""
        if field not in DECLARABLE.split():
            raise ValueError(f"{field} is none of: {DECLARABLE}")
        self._hello[field] = value

    def start(self, event: str, make: Callable[..., S]) -> None:
        """`make` gets N and LO for `init` and `init_empty`, and the values for `init_with`."""
        self._starts[event] = make

    def step(self, event: str, call: Callable[..., object]) -> None:
        """Declares an event. What the call returns is ignored."""
        self._steps[event] = (None, call)

    def answer(self, event: str, field: str, call: Callable[..., object]) -> None:
        """Declares an event whose call returns the field `result`, `visited` or `failed`."""
        self._steps[event] = (field, call)

    def fails_with(self, exception: type[BaseException]) -> None:
        """Declares that a step which would empty the set raises this."""
        self._wipeouts += (exception,)
        self.declare("wipeout", "fails")

    def store(
        self,
        event: str,
        make_trail: Callable[[], T],
        make_set: Callable[..., S],
        save: Callable[[T], object],
        restore: Callable[[T], object],
    ) -> None:
        """Declares a start, `new`, `use`, `save` and `restore`, for sets that share a trail."""

        def start(*numbers: int) -> S:
            trail = make_trail()
            counts: list[int] = []

            def open_checkpoint(_: S) -> None:
                counts.append(len(self.sets))
                save(trail)

            def close_checkpoint(_: S) -> None:
                restore(trail)
                del self.sets[counts.pop() :]
                self._use(self._current if self._current < len(self.sets) else 0)

            self.step("new", lambda _: self.add(make_set(trail, *numbers)))
            self.step("save", open_checkpoint)
            self.step("restore", close_checkpoint)
            return make_set(trail, *numbers)

        self.start(event, start)
        self.step("use", lambda _, number: self._use(number))
        for bound_by_each_start in ("new", "save", "restore"):
            self.step(bound_by_each_start, lambda _: None)

    def add(self, subject: S) -> None:
        """Adds a set to `sets` and makes it current, as `copy` must."""
        self.sets.append(subject)
        self._use(len(self.sets) - 1)

    def show(self, field: str, read: Callable[[S], object]) -> None:
        """Declares a field: a number, or anything iterable. Lists of one name are joined."""
        self._fields.append((field, read))

    def members(self, contains: Callable[[S, int], object]) -> None:
        """Shows the values for which the set's own test says yes."""
        self.show("members", lambda it: [value for value in self._universe if contains(it, value)])

    def lookup(self, get: Callable[[S, int], int | None]) -> None:
        """Shows the payload that a map gives for each key, where it is not `None`."""
        self.show(
            "payloads",
            lambda it: [(key, x) for key in self._universe if (x := get(it, key)) is not None],
        )

    def serve(self) -> None:
        """Answers requests until the input ends. What the set prints goes to standard error."""
        output, sys.stdout = sys.stdout, sys.stderr
        encode = json.JSONEncoder(check_circular=False, separators=(",", ":"), default=int).encode
        for line in sys.stdin:
            if words := line.partition("#")[0].split():
                output.write(encode(self._reply(words)) + "\n")
                output.flush()

    def _use(self, number: int) -> None:
        self._current = number

    def _reply(self, words: list[str]) -> dict[str, Any]:
        quiet = words[0] == "quiet"
        event, numbers = words[quiet], [int(word) for word in words[quiet + 1 :]]
        if event == "hello":
            shows = list(dict(self._fields))
            return {**self._hello, "events": [*self._starts, *self._steps], "shows": shows}
        try:
            try:
                reply = self._take(event, numbers)
            except self._wipeouts:
                return {"failed": True}
            return reply if quiet or reply.get("failed") else {**reply, **self._look()}
        except Exception:  # noqa: BLE001 (whatever the set raises is a finding)
            return {"error": traceback.format_exc()}

    def _take(self, event: str, numbers: list[int]) -> dict[str, Any]:
        if event not in self._starts:
            field, call = self._steps[event]
            returned = call(self.sets[self._current], *numbers)
            return {field: self._plain(returned)} if field else {}
        if event == "init_with":
            self._universe = range(min(numbers), max(numbers) + 1)
        else:
            numbers = [*numbers, 0][:2]
            self._universe = range(numbers[1], numbers[1] + numbers[0])
        self.sets.clear()
        self.add(self._starts[event](*numbers))
        return {}

    def _look(self) -> dict[str, Any]:
        subject = self.sets[self._current]
        look: dict[str, Any] = {"size": self._size(subject)}
        for field, read in self._fields:
            if look["size"] or field not in ("min", "max"):
                value = self._plain(read(subject))
                look[field] = look[field] + value if field in look else value
        return look

    def _plain(self, value: object) -> object:
        # Enough to see that an iterator yields too much, even one that never ends.
        most = len(self._universe) + 8
        return list(islice(value, most)) if isinstance(value, Iterable) else value
