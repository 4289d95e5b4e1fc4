"""sparsecheck's front end for Python: it speaks the line protocol for an adapter."""

from __future__ import annotations

import gc
import inspect
import json
import math
import os
import site
import subprocess
import sys
import traceback
from collections import deque
from collections.abc import (
    AsyncIterator,
    Awaitable,
    Callable,
    Hashable,
    Iterable,
    Iterator,
    Mapping,
    MappingView,
    Sequence,
)
from contextlib import contextmanager
from dataclasses import dataclass
from enum import Enum
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import Any, Generic, Literal, SupportsIndex, SupportsInt, TypeVar

__all__ = [
    "AdapterError",
    "Handles",
    "Kind",
    "Operation",
    "SparseCheck",
    "Versions",
    "assert_conforms",
]

S = TypeVar("S")
T = TypeVar("T")
Kind = Literal[
    "member",
    "absent",
    "value",
    "outside",
    "fresh",
    "stale",
    "payload",
    "index",
    "count",
    "set",
    "flag",
]

DECLARABLE = "unguarded range starts_at min_n max_n max_depth max_sets undoes wipeout quiet"
ANSWERS = "result returned visited failed left joined"
PROMISED_ANSWERS = {"result", "returned", "visited"}
STARTS = "init init_with init_empty"
EVENTS_ON_SETS = {"save", "restore", "use", "new", "copy"}
VIEWS_OF_MEMBERS = {"dom", "dense", "live", "members"}
# A list is cut off this far beyond N: enough to see that it has too much, even if it never ends.
SPARE_ITEMS = 32


class AdapterError(ValueError):
    """A mistake in the adapter, which is no fault of the set."""


def assert_conforms(adapter: str | os.PathLike[str], *options: str) -> None:
    """Runs `sparsecheck check` with `options` on the script `adapter`, and fails with its report.

    The path starts at the present folder, or else at one above the calling test. The check runs
    in that folder, and so finds the corpus there.
    """
    __tracebackhide__ = True  # pytest then shows the report, and not this function.
    folders = [Path.cwd(), *Path(inspect.stack(0)[1].filename).resolve().parents]
    folder = next((it for it in folders if (it / adapter).is_file()), None)
    if not folder:
        raise FileNotFoundError(f"{adapter} is not in {folders[0]}, nor in a folder above the test")
    # The adapter can import all that the test can. `env` puts that in the report's line, too.
    installed = os.path.dirname(os.path.dirname(os.__file__)), *site.getsitepackages()
    paths = [it for it in map(os.path.abspath, sys.path) if not it.startswith(installed)]
    imports = os.pathsep.join(dict.fromkeys(paths))
    launcher = ["env", f"PYTHONPATH={imports}"] if os.name == "posix" else []
    ran = subprocess.run(
        [_command(), "check", *options, "--", *launcher, sys.executable, folder / adapter],
        cwd=folder,
        env={**os.environ, "PYTHONPATH": imports},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )
    if ran.returncode != 0:
        raise AssertionError(f"sparsecheck ended with status {ran.returncode}\n\n{ran.stdout}")


def _command() -> str:
    """That of the wheel, whose folder need not be on the PATH. A copy of this file has none."""
    # Only a test needs it, and an adapter would be slower to start.
    from importlib.metadata import distributions

    files = (file for wheel in distributions(name="sparsecheck") for file in wheel.files or ())
    commands = (it for it in files if it.name in ("sparsecheck", "sparsecheck.exe"))
    return next((os.path.normpath(it.locate()) for it in commands), "sparsecheck")


class SparseCheck(Generic[S]):
    """Collects the calls to a set, declares what they amount to, and serves requests.

    A call gets the set and then the numbers of its step.
    """

    def __init__(self, name: str, size: Callable[[S], object]) -> None:
        _require_fit("size", size, 1)
        self.sets: list[S] = []
        self._current = 0
        self._universe, self._limit = range(0), SPARE_ITEMS
        self._size = size
        self._hello: dict[str, object] = {"protocol": 1, "name": name, "quiet": True}
        self._operations: dict[str, Operation[S]] = {}
        self._code: dict[str, str] = {}
        self._invariants: list[tuple[str, Callable[[S], object]]] = []
        self._handles: list[Handles] = []
        self._versions: list[Versions] = []
        self._fields: list[tuple[str, Callable[[S], object]]] = []
        self._lookups: list[Callable[[S, int], object]] = []
        # Each way to ask the set whether it has a key.
        self._tests: list[Callable[[S, int], object]] = []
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
        """Declares an event. What the call returns is ignored, but an iterator is run."""
        self._register(event, event).step(call)

    def answer(self, event: str, field: str, call: Callable[..., object]) -> None:
        """Declares an event whose call returns a field, such as `result` or `visited`."""
        self._register(event, event).answer(field, call)

    def operation(self, name: str, refines: str, *kinds: Kind) -> Operation[S]:
        """Declares a method of the set's own, by its effect: that of an event, or `skip`,
        `removal`, `addition` or `change`.
        """
        return self._register(name, refines, kinds)

    def invariant(self, name: str, holds: Callable[[S], object]) -> None:
        """Checks this at each look. It is broken if the call returns false or raises."""
        _require_fit(name, holds, 1)
        self._invariants.append((name, holds))

    def handles(self) -> Handles:
        """A table for a set that issues its keys. Each start empties it."""
        self._handles.append(table := Handles())
        return table

    def versions(self) -> Versions:
        """A table for a set whose caller makes the handles. Each start empties it."""
        self._versions.append(table := Versions())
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
        _require_fit(field, read, 1)
        self._fields.append((field, read))

    def members(self, contains: Callable[[S, int], object]) -> None:
        """Shows the values for which the set's own test says yes."""
        _require_fit("members", contains, 2)
        self._tests.append(contains)
        self.show("members", lambda it: [value for value in self._universe if contains(it, value)])

    def lookup(self, get: Callable[[S, int], object]) -> None:
        """Shows the payload that a map gives for each key, where it is not `None`."""
        _require_fit("lookup", get, 2)
        self._lookups.append(get)
        self._tests.append(lambda it, key: get(it, key) is not None)

    def code(self, name: str, template: str) -> None:
        """Gives the code of a call, or of `show FIELD`, for a report to show a fault with."""
        if not isinstance(template, str):
            raise AdapterError(f"the code of {name} is no string")
        self._code[name] = template

    def serve(self) -> None:
        """Answers requests until the input ends. What the set prints goes to standard error."""
        self._show_the_keys_of_payloads()
        output, sys.stdout = sys.stdout, sys.stderr
        encode = json.JSONEncoder(check_circular=False, separators=(",", ":")).encode
        for line in sys.stdin:
            step, _, model = line.partition("#")
            if words := step.split():
                output.write(encode(self._reply(words, model)) + "\n")
                output.flush()
        self._dispose()

    def _register(self, name: str, event: str, kinds: Sequence[str] | None = None) -> Operation[S]:
        """An event is an operation that is named by its word, and has no list of kinds."""
        key = name if kinds is None else f"{name} as {event}"
        if kinds is not None and key in self._operations:
            raise AdapterError(f"{name} is declared twice")
        self._operations[key] = operation = Operation(self, name, event, kinds)
        return operation

    def _show_the_keys_of_payloads(self) -> None:
        """Unless another field lists the members."""
        entries = next((read for field, read in self._fields if field == "payloads"), None)
        if entries and VIEWS_OF_MEMBERS.isdisjoint(dict(self._fields)):
            self.show("live", lambda it: [key for key, _ in self._plain("payloads", entries(it))])

    def _use(self, number: int) -> None:
        self._current = number

    def _call_trail(self, event: str) -> None:
        if event not in self._latest:
            raise AdapterError(f"{event} needs a trail, so give every start with store")
        self._latest[event]()

    def _dispose(self) -> None:
        """Lets go of the handles, which may hold their set, then the sets, then their trail."""
        for handles in self._handles:
            handles._reset()
        for versions in self._versions:
            versions._reset()
        self._counts_at_saves.clear()
        for held in (self.sets, self._latest):
            with _finalizing(collects_cycles=bool(held)):
                held.clear()
        # What is left outlives every set, so later collections need not visit it.
        gc.freeze()

    def _declaration(self) -> dict[str, object]:
        calls = sorted(self._operations.values(), key=lambda it: not it.is_start)
        looked_up = ["members", "payloads"] if self._lookups else []
        return {
            **self._hello,
            "events": [it.name for it in calls if it.is_event],
            "operations": [it.declaration() for it in calls if not it.is_event],
            "answers": {
                key: it.field
                for key, it in self._operations.items()
                if it.field in PROMISED_ANSWERS
            },
            "shows": sorted({*dict(self._fields), *looked_up}),
            "code": self._code and {"a comment": "# {text}", **self._code},
        }

    def _reply(self, words: list[str], model: str) -> dict[str, Any]:
        quiet = words[0] == "quiet"
        name = words[quiet]
        if name == "hello":
            return self._declaration()
        if words[-2:-1] == ["as"]:
            name, words = f"{name} as {words[-1]}", words[:-2]
        reply = self._call_and_look(name, [int(word) for word in words[quiet + 1 :]], quiet, model)
        for table in self._handles:
            if table._fault:
                return {"error": table._fault, "handle": True}
        return reply

    def _call_and_look(
        self, name: str, numbers: list[int], quiet: bool, model: str
    ) -> dict[str, Any]:
        # It keeps what should have happened, even if the call raises.
        reply: dict[str, Any] = {}
        has_returned = False
        try:
            try:
                self._take(name, numbers, model, reply)
            except AdapterError:
                # It is a `ValueError`, which may be what the set raises.
                raise
            except self._wipeouts:
                return {**reply, "failed": True}
            has_returned = True
            return reply if quiet or reply.get("failed") else {**reply, **self._look()}
        except AdapterError as mistake:
            # An error that is no string ends the run with status 2, and blames no set.
            return {"error": [str(mistake)]}
        except Exception as raised:  # noqa: BLE001 (whatever the set raises is a finding)
            error = {field: reply[field] for field in ("left", "joined") if field in reply}
            error["error"] = _traceback(raised)
            return {**error, "reading": True} if has_returned else error

    def _take(self, name: str, numbers: list[int], model: str, reply: dict[str, Any]) -> None:
        operation = self._operations.get(name)
        if not operation or not operation.call:
            called = name.split()[0]
            raise AdapterError(f"{called} has no call; give it with step, answer, start or store")
        if operation.is_start:
            self._begin(operation.event, operation.call, numbers)
            return
        name, field, count = operation.name, operation.field, len(self.sets)
        expected = (
            operation.ask_the_model(model, numbers, reply) if operation.of_the_model else None
        )
        subject = self.sets[self._current]
        try:
            value = operation.call(
                subject,
                *(operation.arguments(numbers, self.sets) if operation.converts else numbers),
            )
        except TypeError:
            _require_fit(name, operation.call, 1 + len(numbers))
            raise
        if field == "mismatch":
            if (got := _comparable(value, self._limit)) != expected:
                reply[field] = {"got": repr(got), "expected": repr(expected)}
        elif field in ("left", "joined"):
            reply[field] = keys = _keys_or_entries(value, self._limit)
            if field == "left" and any(isinstance(it, list) for it in keys):
                reply[field], reply["returned"] = [it[0] for it in keys], [it[-1] for it in keys]
        elif field == "returned":
            reply[field] = _payloads(value, self._limit + len(numbers))
        elif field:
            reply[field] = self._plain(field, value)
        elif value is not None and value is not subject:
            _finish(name, value, self._limit + len(numbers))
        # They may hold a set that is about to be dropped.
        del subject, value
        if operation.event in EVENTS_ON_SETS:
            self._follow(operation, numbers, count)

    def _follow(self, operation: Operation[S], numbers: list[int], count: int) -> None:
        """Keeps `sets`, which had `count`, in step with the event, whichever call made it."""
        event = operation.event
        if event == "save":
            self._counts_at_saves.append(count)
        elif event == "restore":
            kept = self._counts_at_saves.pop()
            if kept < count:
                with _finalizing(any(hasattr(it, "__del__") for it in self.sets[kept:])):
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
        self._limit = len(self._universe) + SPARE_ITEMS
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
        for get in self._lookups:
            found = [(key, it) for key in self._universe if (it := get(subject, key)) is not None]
            # Joined, neither the earlier pairs nor these would show that they miss a key.
            keys, earlier = [key for key, _ in found], look.get("payloads") or []
            listed = {pair[0] for pair in earlier if isinstance(pair, (list, tuple))}
            if "payloads" not in look or listed.issuperset(keys):
                look["payloads"] = earlier + self._plain("payloads", found)
            if "members" not in look or len(keys) != look["size"]:
                look["members"] = keys
        for table in self._handles:
            table._try_replaced(lambda name: any(test(subject, name) for test in self._tests))
        return look

    def _broken(self, subject: S) -> Iterator[str]:
        for name, holds in self._invariants:
            try:
                value = holds(subject)
            except Exception as reason:  # noqa: BLE001 (that is how a `validate` says no)
                yield f"{name} ({reason!r})"
            else:
                answer = _boolean(_without_numpy(value))
                if isinstance(answer, str):
                    raise AdapterError(f"the invariant {name} is {answer}, which is no boolean")
                if answer is False:
                    yield name

    def _plain(self, field: str, value: object) -> Any:  # noqa: ANN401 (any JSON value)
        """Runs an iterator now, where its exception is a finding."""
        value = _without_numpy(value)
        if field in ("result", "failed"):
            return _boolean(value)
        if isinstance(value, Mapping) and field in ("sparse", "map"):
            return self._by_offset(field, value.items())
        if isinstance(value, Mapping) and field in ("dense", "dom"):
            raise AdapterError(f"{field} is a map; show its keys or its values")
        if isinstance(value, Mapping) and field == "payloads":
            value = value.items()
        iterator = _items(value)
        if iterator is None:
            return _scalar(value)
        items: list[Any] = list(islice(iterator, self._limit))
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
    """What the name in a request stands for.

    Its call is given by `step`, `answer`, `query`, `start` or `store`. The call gets the numbers
    one by one, but in one list for `init_with` and `intersect`, unless it is that of the event
    itself and takes `*values`. A `set` comes as that set, and a `flag` as a bool.

    A function of the model gets the same arguments, but each set as it was before the call, as a
    dict from its keys to their payloads, ascending.
    """

    def __init__(
        self, check: SparseCheck[S], name: str, event: str, kinds: Sequence[str] | None
    ) -> None:
        self._check, self.name, self.event, self._kinds = check, name, event, kinds
        self.is_event, self.is_start = kinds is None, event in STARTS.split()
        self._is_batch = False
        self.converts = not {"set", "flag"}.isdisjoint(kinds or ())
        self.field: str | None = None
        # By the field that each is for.
        self.of_the_model: dict[str, Callable[..., object]] = {}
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
        if field in self.of_the_model:
            raise AdapterError(
                f"{self.name} has {field} from the model, so it cannot answer it too"
            )
        self.step(call)
        self.field = field

    def query(self, call: Callable[..., object], expect: Callable[..., object]) -> None:
        """The call must return what `expect` makes of the model."""
        self._reading_the_model("mismatch", expect).step(call)
        self.field = "mismatch"

    def left(self, expect: Callable[..., object]) -> Operation[S]:
        """`expect` gives the members that should leave, from the model."""
        return self._reading_the_model("left", expect)

    def joined(self, expect: Callable[..., object]) -> Operation[S]:
        """`expect` gives the keys that should join, or their entries, from the model."""
        return self._reading_the_model("joined", expect)

    def arguments(
        self, numbers: list[int], sets: Sequence[object] | Mapping[int, object]
    ) -> list[object]:
        if not self.converts:
            return list(numbers)
        pairs = zip(self._kinds or (), numbers)
        return [
            sets[it] if kind == "set" else it == 1 if kind == "flag" else it for kind, it in pairs
        ]

    def ask_the_model(self, text: str, numbers: list[int], reply: dict[str, Any]) -> object:
        """Adds the effect that it expects to `reply`, and gives the answer that it expects."""
        if not text.lstrip().startswith("{"):
            raise AdapterError(f"{self.name} reads the model, which its request lacks")
        model, answer = json.loads(text), None
        sets = {int(number): dict(pairs) for number, pairs in model["sets"].items()}
        for field, expect in self.of_the_model.items():
            try:
                value = expect(sets[model["current"]], *self.arguments(numbers, sets))
                if field == "mismatch":
                    answer = _comparable(value, self._check._limit)
                else:
                    items = _keys_or_entries(value, None)
                    reply[field] = [
                        it[0] if field == "left" and isinstance(it, list) else it for it in items
                    ]
            except Exception as raised:
                raise AdapterError(f"{self.name} raised {raised!r} on the model") from raised
        return answer

    def start(self, make: Callable[..., S]) -> None:
        self._require_start()
        make = self._adapted(make, leading=0)
        self.call = lambda *numbers: partial(make, *numbers)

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
        check, make_set = self._check, self._adapted(make_set, leading=1)

        def start(*numbers: int) -> Callable[[], S]:
            trail = make_trail()
            if save and restore:
                check._latest.update(save=partial(save, trail), restore=partial(restore, trail))
            return partial(make_set, trail, *numbers)

        self.call = start
        check.several_sets()
        if save:
            check.step("save", lambda _: check._call_trail("save"))
            check.step("restore", lambda _: check._call_trail("restore"))

    def declaration(self) -> dict[str, object]:
        fields = {"name": self.name, "as": self.event, "args": self._kinds, "batch": self._is_batch}
        fields["model"] = bool(self.of_the_model)
        return {field: value for field, value in fields.items() if value}

    def _reading_the_model(self, field: str, expect: Callable[..., object]) -> Operation[S]:
        self.of_the_model[field] = self._adapted(expect, leading=1)
        return self

    def _require_start(self) -> None:
        if not self.is_start:
            raise AdapterError(f"{self.name} is no start; those are, or refine, one of: {STARTS}")

    def _adapted(self, call: Callable[..., T], leading: int) -> Callable[..., T]:
        """Takes the numbers one by one, after so many other arguments, and passes them on."""
        signature = _signature(call)
        gets_a_list = self._is_batch or self.event in ("init_with", "intersect")
        parameters = signature.parameters.values() if signature else ()
        if gets_a_list and any(it.kind is it.VAR_POSITIONAL for it in parameters):
            if not self.is_event:
                raise AdapterError(f"the call of {self.name} gets one list, so it takes no *values")
            gets_a_list = False

        def adapted(*given: object) -> T:
            if gets_a_list:
                given = (*given[:leading], self._as_a_list(given[leading:]))
            try:
                return call(*given)
            except TypeError:
                _require_fit(self.name, call, len(given))
                raise

        # `_take` sees to any other step itself, which saves a call.
        return adapted if gets_a_list or self.is_start else call

    def _as_a_list(self, numbers: Sequence[object]) -> list[object]:
        if self.event == "put":
            return [(numbers[at], numbers[at + 1]) for at in range(0, len(numbers), 2)]
        return list(numbers)


@dataclass
class _Issue:
    name: int
    handle: Hashable
    # How many issues there will have been by then.
    forgotten_at: float = math.inf


class Handles:
    """The handles that a set has issued, by sparsecheck's names for them. They must be hashable.

    It fails a step in which the set issues a handle again, gives one that was never issued, or
    finds an entry by a handle that has been replaced.
    """

    def __init__(self) -> None:
        self._remembered_for = math.inf
        self._reset()

    def _reset(self) -> None:
        self._issues = self._peak = 0
        self._fault = ""
        self._last_given: _Issue | None = None
        self._live: dict[int, _Issue] = {}
        self._by_name: dict[int, _Issue] = {}
        self._by_handle: dict[Hashable, _Issue] = {}
        self._replaced: dict[int, _Issue] = {}

    def forget_after(self, issues: int) -> Handles:
        """A removed handle is forgotten once this many more are issued, as it may then recur."""
        self._remembered_for = issues
        return self

    def issue(self, name: int, handle: Hashable) -> None:
        """The handle takes the place of any that the name had."""
        if not isinstance(handle, Hashable):
            raise AdapterError(f"the handle {handle!r} has no hash")
        if name in self._by_name:
            self.remove(name)
            self._replaced[name] = self._by_name[name]
        self._issues += 1
        earlier = self._by_handle.get(handle)
        self._live[name] = self._by_name[name] = self._by_handle[handle] = _Issue(name, handle)
        self._peak = max(self._peak, len(self._live))
        if earlier and self._issues < earlier.forgotten_at:
            names = f"for {earlier.name}, and now for {name}"
            self._fail(f"the handle {handle!r} was issued twice: {names}")

    def get(self, name: int) -> Any:  # noqa: ANN401 (the set's own type)
        """The handle, after its removal too. `None` if it was never issued, or is forgotten."""
        issue = self._last_given = self._by_name.get(name)
        return issue.handle if issue and self._issues < issue.forgotten_at else None

    def remove(self, name: int) -> Any:  # noqa: ANN401 (the set's own type)
        """As `get`, and notes the removal if it is the first."""
        handle = self.get(name)
        if issue := self._live.pop(name, None):
            issue.forgotten_at = self._issues + self._remembered_for
        return handle

    def clear(self) -> None:
        """Notes that all were removed."""
        for name in list(self._live):
            self.remove(name)
        # Until this, a dict takes as long to iterate as when it was full.
        self._live.clear()

    def name(self, handle: Hashable) -> int:
        """The name of a handle that the set has given."""
        issue = self._by_handle.get(handle)
        if issue and self._by_name[issue.name] is issue:
            return issue.name
        flaw = f"{self._by_name[issue.name].handle!r} has replaced" if issue else "nobody issued"
        self._fail(f"the set gave the handle {handle!r}, which {flaw}")
        return -1

    def peak(self) -> int:
        """The most handles that were in use at once. A set that reuses its slots needs no more."""
        return self._peak

    def _try_replaced(self, finds: Callable[[int], bool]) -> None:
        """Has the adapter ask about each name again, while the table gives its old handle."""
        for name, old in self._replaced.items():
            if self._issues < old.forgotten_at:
                latest, self._by_name[name], self._last_given = self._by_name[name], old, None
                if finds(name) and self._last_given is old:
                    self._fail(
                        f"the handle {old.handle!r} still finds an entry,"
                        f" although {latest.handle!r} has replaced it"
                    )
                self._by_name[name] = latest

    def _fail(self, fault: str) -> None:
        self._fault = self._fault or fault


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


def _signature(call: Callable[..., object]) -> inspect.Signature | None:
    """Some built-in functions have none."""
    try:
        return inspect.signature(call)
    except ValueError:
        return None


def _require_fit(name: str, call: Callable[..., object], arguments: int) -> None:
    try:
        if signature := _signature(call):
            signature.bind(*range(arguments))
    except TypeError as error:
        raise AdapterError(f"the call of {name} does not fit: {error}") from None


def _finish(name: str, returned: object, limit: int) -> None:
    """A lazy call has done nothing yet."""
    if isinstance(returned, (Awaitable, AsyncIterator)):
        raise AdapterError(f"the call of {name} is asynchronous, so its adapter must wait for it")
    if isinstance(returned, Iterator):
        deque(islice(returned, limit), maxlen=0)


def _traceback(raised: Exception) -> str:
    """Without the frames of this file."""
    report = traceback.TracebackException.from_exception(raised)
    report.stack[:] = [frame for frame in report.stack if frame.filename != __file__]
    return "".join(report.format())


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


def _boolean(value: object) -> bool | str | None:
    """What is no boolean goes as text, which sparsecheck refuses."""
    if type(value) in (bool, int) and value in (0, 1):
        return bool(value)
    return None if value is None else repr(value)


def _payloads(value: object, limit: int) -> list[object]:
    """No payload, one or several, as a list."""
    items = _items(_without_numpy(value)) or [value]
    return [_scalar(item) for item in islice(items, limit) if item is not None]


def _keys_or_entries(value: object, limit: int | None) -> list[Any]:
    """No key, one or several, as a list. Those of a mapping come with their payloads."""
    items = value.items() if isinstance(value, Mapping) else _items(_without_numpy(value))
    return [
        _pair(it) for it in islice([value] if items is None else items, limit) if it is not None
    ]


def _comparable(value: object, limit: int) -> object:
    """The same items are the same answer, whether a list, a tuple or an iterator has them."""
    if isinstance(value, (set, frozenset)):
        value = sorted(value)
    if isinstance(value, (Iterator, MappingView, range)):
        value = list(islice(_items(value) or (), limit))
    if isinstance(value, (list, tuple)):
        return [it if type(it) is int else _comparable(it, limit) for it in value]
    return _without_numpy(value)


def _pair(value: object) -> object:
    items = None if type(value) is int else _items(_without_numpy(value))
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
