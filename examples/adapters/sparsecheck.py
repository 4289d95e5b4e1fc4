"""sparsecheck's line protocol. An adapter imports this file, which needs no change."""

from __future__ import annotations

import gc
import json
import math
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from enum import Enum
from functools import partial
from itertools import chain, islice
from typing import Any, Generic, SupportsIndex, SupportsInt, TypeVar

S = TypeVar("S")
T = TypeVar("T")

DECLARABLE = "unguarded range starts_at min_n max_n max_depth undoes wipeout quiet"
ANSWERS = "result visited failed"
STARTS = "init init_with init_empty"
VIEWS_OF_MEMBERS = {"dom", "dense", "live", "members"}
# A list is cut off this far beyond N: enough to see that it has too much, even if it never ends.
SPARE_ITEMS = 32


class AdapterError(ValueError):
    """A mistake in the adapter, which is no fault of the set."""


class SparseCheck(Generic[S]):
    """Collects the calls to a set, declares what they amount to, and serves requests.

    A call gets the set and then the numbers of its step.
    """

    def __init__(self, name: str, size: Callable[[S], object]) -> None:
        self.sets: list[S] = []
        self._current = 0
        self._universe = range(0)
        self._size = size
        self._hello: dict[str, object] = {"protocol": 1, "name": name, "quiet": True}
        # Each gives the way to make a set, which `new` uses again.
        self._starts: dict[str, Callable[..., Callable[[], S]]] = {}
        self._steps: dict[str, tuple[str | None, Callable[..., object]]] = {}
        self._fields: list[tuple[str, Callable[[S], object]]] = []
        self._lookups: list[Callable[[S, int], object]] = []
        self._wipeouts: tuple[type[BaseException], ...] = ()
        # The calls of the latest start, which hold its trail.
        self._latest: dict[str, Callable[[], Any]] = {}
        self._counts_at_saves: list[int] = []
        # What a `restore` drops can go only after that call, which holds the current set.
        self._dropped: list[S] = []

    def declare(self, field: str, value: object) -> None:
        """Sets a field of `hello`, such as `range`, `unguarded` or `max_n`."""
        _require_one_of(DECLARABLE, field)
        self._hello[field] = self._plain(field, value)

    def start(self, event: str, make: Callable[..., S]) -> None:
        """`make` gets N and LO for `init` and `init_empty`, and the values for `init_with`."""
        _require_one_of(STARTS, event)
        self._starts[event] = lambda *numbers: partial(make, *numbers)

    def step(self, event: str, call: Callable[..., object]) -> None:
        """Declares an event. What the call returns is ignored."""
        self._steps[event] = (None, call)

    def answer(self, event: str, field: str, call: Callable[..., object]) -> None:
        """Declares an event whose call returns the field `result`, `visited` or `failed`."""
        _require_one_of(ANSWERS, field)
        self._steps[event] = (field, call)

    def fails_with(self, exception: type[BaseException]) -> None:
        """Declares that a step which would empty the set raises this."""
        self._wipeouts += (exception,)
        self.declare("wipeout", "fails")

    def several_sets(self) -> None:
        """Declares `new` and `use`. A new set is made as the latest start made the first."""
        self.step("new", lambda _: self.add(self._latest["new"]()))
        self.step("use", lambda _, number: self._use(number))

    def store(
        self,
        event: str,
        make_trail: Callable[[], T],
        make_set: Callable[..., S],
        save: Callable[[T], object] | None = None,
        restore: Callable[[T], object] | None = None,
    ) -> None:
        """Declares a start and several sets on one trail, with `save` and `restore` if given."""
        _require_one_of(STARTS, event)
        if (save is None) != (restore is None):
            raise AdapterError("store takes both save and restore, or neither")

        def start(*numbers: int) -> Callable[[], S]:
            trail = make_trail()
            if save and restore:
                self._latest.update(save=partial(save, trail), restore=partial(restore, trail))
            return partial(make_set, trail, *numbers)

        self._starts[event] = start
        self.several_sets()
        if save:
            self.step("save", lambda _: self._save())
            self.step("restore", lambda _: self._restore())

    def add(self, subject: S) -> None:
        """Adds a set to `sets` and makes it current, as `copy` must."""
        self.sets.append(subject)
        self._use(len(self.sets) - 1)

    def show(self, field: str, read: Callable[[S], object]) -> None:
        """Declares a field: a number, anything iterable, or a mapping from the set's values.

        Lists of one name are joined.
        """
        self._fields.append((field, read))

    def members(self, contains: Callable[[S, int], object]) -> None:
        """Shows the values for which the set's own test says yes."""
        self.show("members", lambda it: [value for value in self._universe if contains(it, value)])

    def lookup(self, get: Callable[[S, int], object]) -> None:
        """Shows the payload that a map gives for each key, where it is not `None`."""
        self._lookups.append(get)

    def serve(self) -> None:
        """Answers requests until the input ends. What the set prints goes to standard error."""
        self._complete_views()
        output, sys.stdout = sys.stdout, sys.stderr
        encode = json.JSONEncoder(check_circular=False, separators=(",", ":")).encode
        for line in sys.stdin:
            if words := line.partition("#")[0].split():
                output.write(encode(self._reply(words)) + "\n")
                output.flush()
        self._dispose()

    def _complete_views(self) -> None:
        """Shows the lookups, and the keys of the payloads where nothing else would check them."""
        shown = {field for field, _ in self._fields}
        entries = next((read for field, read in self._fields if field == "payloads"), None)
        lacks_view = not shown & VIEWS_OF_MEMBERS
        if entries and lacks_view:
            self.show("live", lambda it: [key for key, _ in self._plain("payloads", entries(it))])
        # Joined to the entries, the pairs of a lookup do not show that it misses a key.
        if self._lookups and "members" not in shown and (entries or lacks_view):
            self.members(lambda it, key: self._lookups[0](it, key) is not None)
        for get in self._lookups:
            self.show("payloads", partial(self._look_up_all, get))

    def _look_up_all(self, get: Callable[[S, int], object], subject: S) -> object:
        return [(key, found) for key in self._universe if (found := get(subject, key)) is not None]

    def _use(self, number: int) -> None:
        self._current = number

    def _trail_call(self, event: str) -> Callable[[], object]:
        if event not in self._latest:
            raise AdapterError(f"{event} needs a trail, so give every start with store")
        return self._latest[event]

    def _save(self) -> None:
        self._counts_at_saves.append(len(self.sets))
        self._trail_call("save")()

    def _restore(self) -> None:
        self._trail_call("restore")()
        kept = self._counts_at_saves.pop()
        self._dropped = self.sets[kept:]
        del self.sets[kept:]
        self._use(self._current if self._current < len(self.sets) else 0)

    def _dispose(self) -> None:
        """Lets go of the sets, and then of their trail."""
        has_finalizer = _any_has_finalizer(self.sets)
        self._counts_at_saves.clear()
        for held in (self.sets, self._latest):
            with _finalizing(has_finalizer):
                held.clear()
        if has_finalizer:
            # What is left outlives every set, so later collections need not visit it.
            gc.freeze()

    def _reply(self, words: list[str]) -> dict[str, Any]:
        quiet = words[0] == "quiet"
        event, numbers = words[quiet], [int(word) for word in words[quiet + 1 :]]
        if event == "hello":
            shows = list(dict(self._fields))
            return {**self._hello, "events": [*self._starts, *self._steps], "shows": shows}
        reply = None
        try:
            try:
                reply = self._take(event, numbers)
            except AdapterError:
                # It is a `ValueError`, which may be what the set raises.
                raise
            except self._wipeouts:
                return {"failed": True}
            return reply if quiet or reply.get("failed") else {**reply, **self._look()}
        except AdapterError as mistake:
            # An error that is no string ends the run with status 2, and blames no set.
            return {"error": [str(mistake)]}
        except Exception:  # noqa: BLE001 (whatever the set raises is a finding)
            error = traceback.format_exc()
            return {"error": error} if reply is None else {"error": error, "reading": True}

    def _take(self, event: str, numbers: list[int]) -> dict[str, Any]:
        if event in self._starts:
            self._begin(event, numbers)
            return {}
        if event not in self._steps or event in STARTS.split():
            raise AdapterError(f"{event} is not declared; a start is given with start or store")
        field, call = self._steps[event]
        returned = call(self.sets[self._current], *numbers)
        if self._dropped:
            with _finalizing(_any_has_finalizer(self._dropped)):
                self._dropped.clear()
        return {field: self._plain(field, returned)} if field else {}

    def _begin(self, event: str, numbers: list[int]) -> None:
        self._dispose()
        if event == "init_with":
            self._universe = range(min(numbers), max(numbers) + 1)
        else:
            numbers = [*numbers, 0][:2]
            self._universe = range(numbers[1], numbers[1] + numbers[0])
        self._latest["new"] = self._starts[event](*numbers)
        self.add(self._latest["new"]())

    def _look(self) -> dict[str, Any]:
        subject = self.sets[self._current]
        look: dict[str, Any] = {"size": _scalar(self._size(subject))}
        for field, read in self._fields:
            if look["size"] or field not in ("min", "max"):
                earlier, value = look.get(field), self._plain(field, read(subject))
                look[field] = earlier + value if isinstance(earlier, list) else value
        return look

    def _plain(self, field: str, value: object) -> Any:  # noqa: ANN401 (any JSON value)
        """Runs an iterator now, where its exception is a finding."""
        value = _without_numpy(value)
        if field in ("result", "failed"):
            return _boolean(field, value)
        if isinstance(value, Mapping) and field in ("sparse", "map"):
            return self._by_offset(field, value.items())
        if isinstance(value, Mapping) and field == "payloads":
            value = value.items()
        iterator = _items(value)
        if iterator is None:
            return _scalar(value)
        items: list[Any] = list(islice(iterator, len(self._universe) + SPARE_ITEMS))
        if field == "payloads":
            return items if _are_integer_pairs(items) else list(map(_pair, items))
        if field in ("sparse", "map") and all(map(_is_pair, items)):
            return self._by_offset(field, items)
        return items if _are_integers(items) else list(map(_scalar, items))

    def _by_offset(self, field: str, entries: Iterable[tuple[object, object]]) -> list[object]:
        """The array whose entry i is that of the value LO + i."""
        cells: list[object] = []
        for key, index in entries:
            value = _scalar(key)
            if not isinstance(value, int):
                raise AdapterError(f"{field} has the key {key!r}, which is no integer")
            if value in self._universe:
                offset = value - self._universe.start
                cells += [None] * (offset + 1 - len(cells))
                cells[offset] = _scalar(index)
        return cells


def _require_one_of(names: str, name: str) -> None:
    if name not in names.split():
        raise AdapterError(f"{name} is none of: {names}")


def _any_has_finalizer(subjects: Iterable[object]) -> bool:
    return any(hasattr(subject, "__del__") for subject in subjects)


@contextmanager
def _finalizing(collects_cycles: bool) -> Iterator[None]:
    """Raises the exception of a `__del__`, which Python would only print."""
    raised: list[BaseException | None] = []
    usual_hook = sys.unraisablehook
    sys.unraisablehook = lambda unraisable: raised.append(unraisable.exc_value)
    yield
    if collects_cycles:
        gc.collect()
    sys.unraisablehook = usual_hook
    if raised and raised[0]:
        raise raised[0]


def _without_numpy(value: object) -> object:
    """The arrays and the scalars of numpy and its like all have `tolist`."""
    return value.tolist() if hasattr(value, "tolist") else value


def _items(value: Any) -> Iterable[object] | None:  # noqa: ANN401 (`iter` has two protocols)
    """`None` if the value is no list."""
    is_iterable = isinstance(value, Iterable) or hasattr(type(value), "__getitem__")
    return iter(value) if is_iterable and not isinstance(value, (str, Enum)) else None


def _is_pair(value: object) -> bool:
    return isinstance(value, tuple) and len(value) == 2


def _are_integers(items: Iterable[object]) -> bool:
    """Then they need no converting, which takes far longer than asking."""
    return set(map(type, items)) <= {int}


def _are_integer_pairs(items: list[Any]) -> bool:
    return set(map(type, items)) <= {tuple} and _are_integers(chain.from_iterable(items))


def _boolean(field: str, value: object) -> bool | None:
    if value is None:
        return None
    if type(value) not in (bool, int) or value not in (0, 1):
        raise AdapterError(f"{field} is {value!r}, which is no boolean")
    return bool(value)


def _pair(value: object) -> object:
    items = _items(value)
    return _scalar(value) if items is None else list(map(_scalar, islice(items, SPARE_ITEMS)))


def _scalar(value: object) -> object:
    """What is no number goes as text, which sparsecheck refuses unless the cell is junk."""
    if type(value) is int:
        return value
    value = _without_numpy(value.value if isinstance(value, Enum) else value)
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if value is None or isinstance(value, (int, str)):
        return value
    return int(value) if isinstance(value, (SupportsInt, SupportsIndex)) else repr(value)
