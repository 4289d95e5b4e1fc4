"""sparsecheck's line protocol. An adapter imports this file, which needs no change."""

from __future__ import annotations

import gc
import inspect
import json
import math
import sys
import traceback
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from enum import Enum
from functools import partial
from itertools import chain, islice
from typing import Any, Generic, Literal, SupportsIndex, SupportsInt, TypeVar

S = TypeVar("S")
T = TypeVar("T")
Kind = Literal[
    "member", "absent", "value", "outside", "fresh", "stale", "payload", "index", "count"
]

DECLARABLE = "unguarded range starts_at min_n max_n max_depth max_sets undoes wipeout quiet"
ANSWERS = "result returned visited failed"
STARTS = "init init_with init_empty"
EVENTS_ON_SETS = {"save", "restore", "use", "new", "copy"}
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
        self._operations: dict[str, Operation[S]] = {}
        self._invariants: list[tuple[str, Callable[[S], object]]] = []
        self._tables: list[Handles | Versions] = []
        self._fields: list[tuple[str, Callable[[S], object]]] = []
        self._lookups: list[Callable[[S, int], object]] = []
        self._wipeouts: tuple[type[BaseException], ...] = ()
        # The calls of the latest start, which hold its trail.
        self._latest: dict[str, Callable[[], Any]] = {}
        self._counts_at_saves: list[int] = []
        self._has_several_sets = False

    def declare(self, field: str, value: object) -> None:
        """Sets a field of `hello`, such as `range`, `unguarded` or `max_n`."""
        if field not in DECLARABLE.split():
            raise AdapterError(f"{field} is none of: {DECLARABLE}")
        self._hello[field] = self._plain(field, value)

    def start(self, event: str, make: Callable[..., S]) -> None:
        """`make` gets N and LO for `init` and `init_empty`, and the values for `init_with`."""
        self._register(event, event).start(make)

    def step(self, event: str, call: Callable[..., object]) -> None:
        """Declares an event. What the call returns is ignored."""
        self._register(event, event).step(call)

    def answer(self, event: str, field: str, call: Callable[..., object]) -> None:
        """Declares an event whose call returns `result`, `returned`, `visited` or `failed`."""
        self._register(event, event).answer(field, call)

    def operation(self, name: str, refines: str, *kinds: Kind) -> Operation[S]:
        """Declares a method of the set's own, which has the effect of an event or of `skip`."""
        return self._register(name, refines, kinds)

    def invariant(self, name: str, holds: Callable[[S], object]) -> None:
        """Checks this at each look. It is broken if the call returns false or raises."""
        self._invariants.append((name, holds))

    def handles(self) -> Handles:
        """A table for a set that issues its keys. Each start empties it."""
        self._tables.append(table := Handles())
        return table

    def versions(self) -> Versions:
        """A table for a set whose caller makes the handles. Each start empties it."""
        self._tables.append(table := Versions())
        return table

    def fails_with(self, exception: type[BaseException]) -> None:
        """Declares that a step which would empty the set raises this."""
        self._wipeouts += (exception,)
        self.declare("wipeout", "fails")

    def several_sets(self) -> None:
        """Declares `new` and `use`. A new set is made as the latest start made the first."""
        self._has_several_sets = True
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
        self._register(event, event).store(make_trail, make_set, save, restore)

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

    def _register(self, name: str, event: str, kinds: Sequence[str] | None = None) -> Operation[S]:
        """An event is an operation that is named by its word, and has no list of kinds."""
        earlier, operation = self._operations.get(name), Operation(self, name, event, kinds)
        if earlier and not (earlier.is_event and operation.is_event):
            raise AdapterError(f"{name} is declared twice")
        self._operations[name] = operation
        return operation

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

    def _call_trail(self, event: str) -> None:
        if event not in self._latest:
            raise AdapterError(f"{event} needs a trail, so give every start with store")
        self._latest[event]()

    def _dispose(self) -> None:
        """Lets go of the handles, which may hold their set, then the sets, then their trail."""
        for table in self._tables:
            table._reset()
        has_finalizer = _any_has_finalizer(self.sets)
        self._counts_at_saves.clear()
        for held in (self.sets, self._latest):
            with _finalizing(has_finalizer):
                held.clear()
        if has_finalizer:
            # What is left outlives every set, so later collections need not visit it.
            gc.freeze()

    def _declaration(self) -> dict[str, object]:
        calls = sorted(self._operations.values(), key=lambda it: not it.is_start)
        events = [it.name for it in calls if it.is_event]
        hello = {**self._hello, "events": events, "shows": list(dict(self._fields))}
        if self._invariants or any(it.needs_operations() for it in calls):
            hello["operations"] = [it.declaration() for it in calls if not it.is_event]
        return hello

    def _reply(self, words: list[str]) -> dict[str, Any]:
        quiet = words[0] == "quiet"
        name = words[quiet]
        if name == "hello":
            return self._declaration()
        # The event after `as` is the one that the name was declared with.
        end = words.index("as") if "as" in words else None
        numbers = [int(word) for word in words[quiet + 1 : end]]
        reply = None
        try:
            try:
                reply = self._take(name, numbers)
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

    def _take(self, name: str, numbers: list[int]) -> dict[str, Any]:
        operation = self._operations.get(name)
        if not operation or not operation.call:
            raise AdapterError(f"{name} has no call; give it with step, answer, start or store")
        if operation.is_start:
            self._begin(operation.event, operation.call, numbers)
            return {}
        field, count, reply = operation.field, len(self.sets), {}
        value = operation.call(self.sets[self._current], *numbers)
        if field == "returned":
            reply[field] = _payloads(value, len(self._universe) + len(numbers) + SPARE_ITEMS)
        elif field:
            reply[field] = self._plain(field, value)
        # It may hold a set that is about to be dropped.
        del value
        if operation.event in EVENTS_ON_SETS:
            self._follow(operation, numbers, count)
        return reply

    def _follow(self, operation: Operation[S], numbers: list[int], count: int) -> None:
        """Keeps `sets`, which had `count`, in step with the event, whichever call made it."""
        event = operation.event
        if event == "save":
            self._counts_at_saves.append(count)
        elif event == "restore":
            kept = self._counts_at_saves.pop()
            if kept < count:
                with _finalizing(_any_has_finalizer(self.sets[kept:])):
                    del self.sets[kept:]
                self._use(self._current if self._current < kept else 0)
        elif event == "use" and count > 1:
            self._use(numbers[0])
        must_add = event in ("new", "copy") and self._has_several_sets and not operation.is_event
        if must_add and len(self.sets) == count:
            raise AdapterError(f"{operation.name} must give its new set to add")

    def _begin(self, event: str, start: Callable[..., Any], numbers: list[int]) -> None:
        self._dispose()
        if event == "init_with":
            self._universe = range(min(numbers), max(numbers) + 1)
        else:
            numbers = [*numbers, 0][:2]
            self._universe = range(numbers[1], numbers[1] + numbers[0])
        self._latest["new"] = start(*numbers)
        self.add(self._latest["new"]())

    def _look(self) -> dict[str, Any]:
        subject = self.sets[self._current]
        look: dict[str, Any] = {"size": _scalar(self._size(subject))}
        if self._invariants:
            look["broken"] = list(self._broken(subject))
        for field, read in self._fields:
            if look["size"] or field not in ("min", "max"):
                earlier, value = look.get(field), self._plain(field, read(subject))
                look[field] = earlier + value if isinstance(earlier, list) else value
        return look

    def _broken(self, subject: S) -> Iterator[str]:
        for name, holds in self._invariants:
            try:
                value = holds(subject)
            except Exception as reason:  # noqa: BLE001 (that is how a `validate` says no)
                yield f"{name} ({reason!r})"
            else:
                if _boolean(f"the invariant {name}", _without_numpy(value)) is False:
                    yield name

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


class Operation(Generic[S]):
    """What the name in a request stands for. `step`, `answer`, `start` or `store` gives its call.

    The call gets the numbers one by one, but in one list for `init_with` and `intersect`.
    """

    def __init__(
        self, check: SparseCheck[S], name: str, event: str, kinds: Sequence[str] | None
    ) -> None:
        self._check, self.name, self.event, self._kinds = check, name, event, kinds
        self.is_event, self.is_start = kinds is None, event in STARTS.split()
        self._is_batch = False
        self.field: str | None = None
        # That of a start gives the way to make a set, which `new` uses again.
        self.call: Callable[..., object] | None = None

    def batch(self) -> Operation[S]:
        """The call gets a list of keys, or for `put` of pairs of a key and a payload."""
        self._is_batch = True
        return self

    def step(self, call: Callable[..., object]) -> None:
        if self.is_start:
            raise AdapterError(f"{self.name} is no step; a start is given with start or store")
        self.call = self._adapted(call, leading=1)

    def answer(self, field: str, call: Callable[..., object]) -> None:
        if field not in ANSWERS.split():
            raise AdapterError(f"{self.name} answers {field}, which is none of: {ANSWERS}")
        self.step(call)
        self.field = field

    def start(self, make: Callable[..., S]) -> None:
        self._require_start()
        self.call = lambda *numbers: partial(self._adapted(make, leading=0), *numbers)

    def store(
        self,
        make_trail: Callable[[], T],
        make_set: Callable[..., S],
        save: Callable[[T], object] | None = None,
        restore: Callable[[T], object] | None = None,
    ) -> None:
        self._require_start()
        if (save is None) != (restore is None):
            raise AdapterError(f"{self.name} takes both save and restore, or neither")
        check = self._check

        def start(*numbers: int) -> Callable[[], S]:
            trail = make_trail()
            if save and restore:
                check._latest.update(save=partial(save, trail), restore=partial(restore, trail))
            return partial(self._adapted(make_set, leading=1), trail, *numbers)

        self.call = start
        check.several_sets()
        if save:
            check.step("save", lambda _: check._call_trail("save"))
            check.step("restore", lambda _: check._call_trail("restore"))

    def needs_operations(self) -> bool:
        """Some fields of a reply count only if `hello` has `operations`."""
        is_drain = (self.event, self.field) == ("clear", "visited")
        return not self.is_event or self.field == "returned" or is_drain

    def declaration(self) -> dict[str, object]:
        fields = {"name": self.name, "as": self.event, "args": self._kinds, "batch": self._is_batch}
        return {field: value for field, value in fields.items() if value}

    def _require_start(self) -> None:
        if not self.is_start:
            raise AdapterError(f"{self.name} is no start; those are, or refine, one of: {STARTS}")

    def _adapted(self, call: Callable[..., T], leading: int) -> Callable[..., T]:
        """Takes the numbers one by one, after so many other arguments, and passes them on."""

        def adapted(*given: object) -> T:
            try:
                return call(*given[:leading], *self._arguments(given[leading:]))
            except TypeError as error:
                was_entered = error.__traceback__ and error.__traceback__.tb_next
                if inspect.isfunction(call) and not was_entered:
                    raise AdapterError(f"the call of {self.name} does not fit: {error}") from None
                raise

        return call if self.is_event else adapted

    def _arguments(self, numbers: Sequence[object]) -> Sequence[object]:
        if self._is_batch and self.event == "put":
            return [[(numbers[at], numbers[at + 1]) for at in range(0, len(numbers), 2)]]
        is_list = self._is_batch or self.event in ("init_with", "intersect")
        return [list(numbers)] if is_list else numbers


class Handles:
    """The handles that a set has issued, by sparsecheck's names for them. They must be hashable."""

    def __init__(self) -> None:
        self._remembered_for = math.inf
        self._reset()

    def forget_after(self, issues: int) -> Handles:
        """A removed handle is forgotten once this many more are issued, as it may then recur."""
        self._remembered_for = issues
        return self

    def issue(self, name: int, handle: Hashable) -> None:
        self._issues += 1
        self._live[name], self._names[handle] = handle, name

    def get(self, name: int) -> Any:  # noqa: ANN401 (the set's own type)
        """The handle, after its removal too. `None` if it was never issued, or is forgotten."""
        if name in self._live:
            return self._live[name]
        handle, forgotten_at = self._removed.get(name, (None, 0))
        return handle if self._issues < forgotten_at else None

    def remove(self, name: int) -> Any:  # noqa: ANN401 (the set's own type)
        """As `get`, and notes the removal if it is the first."""
        handle = self.get(name)
        if name in self._live:
            self._removed[name] = (self._live.pop(name), self._issues + self._remembered_for)
        return handle

    def clear(self) -> None:
        """Notes that all were removed."""
        for name in list(self._live):
            self.remove(name)
        # Until this, a dict takes as long to iterate as when it was full.
        self._live.clear()

    def name(self, handle: Hashable) -> int:
        """The latest name that it was issued under, or -1."""
        return self._names.get(handle, -1)

    def _reset(self) -> None:
        self._issues = 0
        self._live: dict[int, Hashable] = {}
        self._removed: dict[int, tuple[Hashable, float]] = {}
        self._names: dict[Hashable, int] = {}


class Versions:
    """The version of each key, which is 0 at first."""

    def __init__(self) -> None:
        self._versions: dict[int, int] = {}

    def current(self, key: int) -> int:
        return self._versions.get(key, 0)

    def bump(self, key: int) -> int:
        """Adds one, and gives the version that it had."""
        self._versions[key] = self.current(key) + 1
        return self._versions[key] - 1

    def previous(self, key: int) -> int | None:
        return self._versions[key] - 1 if key in self._versions else None

    def _reset(self) -> None:
        self._versions.clear()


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


def _payloads(value: object, limit: int) -> list[object]:
    """No payload, one or several, as a list."""
    items = _items(_without_numpy(value)) or [value]
    return [_scalar(item) for item in islice(items, limit) if item is not None]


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
