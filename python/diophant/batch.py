"""Campaigns: one command on many items, on local cores or a cluster, resumable from a file."""

import hashlib
import inspect
import itertools
import json
import math
import os
import pathlib
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from concurrent import futures
from contextlib import ExitStack
from typing import Any

from . import _calls, _commands, _journal, _native
from ._commands import Number, Path
from ._journal import Line
from ._numbers import number
from .results import Record

__all__ = ["load", "relations", "run"]

#: The spare digits that each command asks of one answer.
_CERTAIN = {"identify": 4, "relation": 5, "minpoly": 5}
_FALSE_ALARM = 0.01
_LARGEST_CHUNK = 32
#: So many chunks are with the executor at once.
_WINDOW = 512

_Chunk = list[tuple[Line, _calls.Call]]


def run(
    command: str,
    items: Mapping[Any, Any] | Iterable[Any],
    path: Path,
    *,
    executor: Any = None,
    **options: Any,
) -> list[Record]:
    """Runs a command such as "identify" or "period" on each item, with the same options.

    An item is what the function of that name takes first. Its id is its key, or its place from 0.
    The results are added to the file at `path` as they come, and those already there are kept.
    `executor` is a `concurrent.futures.Executor` or a Dask `Client`; the default uses the local
    cores. Returns what `load` does, in the order of the items.
    """
    if not isinstance(items, Mapping):
        items = dict(enumerate(items))
    named = {str(name): item for name, item in items.items()}
    if len(named) < len(items):
        raise ValueError("two items have the same id as text; give each its own")
    return _campaign(command, named, path, executor, options)


def relations(
    constants: Mapping[Any, Number] | Iterable[Number],
    basis: Mapping[str, Number] | Iterable[Number],
    path: Path,
    *,
    size: int,
    executor: Any = None,
    **options: Any,
) -> list[Record]:
    """Runs `relation` on each constant with each subset of `size` members of the basis.

    An id is a JSON list of the names, in the order of the coefficients. A relation that does not
    involve the constant has the status "dependent".
    """
    if not isinstance(constants, Mapping):
        constants = dict(enumerate(constants))
    if not isinstance(basis, Mapping):
        basis = {number(member): member for member in basis}
    if not 1 <= size <= len(basis):
        raise ValueError(f"size is {size}; make it from 1 to {len(basis)}, the size of the basis")
    items = {
        json.dumps([str(name), *subset]): (constant, *(basis[member] for member in subset))
        for name, constant in constants.items()
        for subset in itertools.combinations(basis, size)
    }
    return _campaign("relation", items, path, executor, options, needs_first=True)


def load(path: Path) -> list[Record]:
    """The items that are done. Each has its `id`, its `result` or else its `error`, and a `status`,
    `spare_digits` and `false_alarm` that allow for the `size` of the campaign."""
    with open(path, "rb") as file:
        heading, *lines = list(_journal.read(file, pathlib.Path(path))) or [{}]
    lines = list({line["id"]: line for line in lines}.values())
    size = max([len(lines), *(line["size"] for line in lines)])
    return [_record(line | _verdict(heading, line["result"], size)) for line in lines]


def _record(line: Line) -> Record:
    result = line["result"] and Record(**_native.parse(json.dumps(line["result"]), Record))
    return Record(**line | {"result": result})


def _verdict(heading: Line, result: Line | None, size: int) -> Line:
    """With `size` tries, a chance fit is so many times as likely."""
    if result is None:
        return {"status": "error", "spare_digits": None, "false_alarm": None, "size": size}
    status, best = result["status"], next(iter(result.get("forms", [])), result)
    spare, false_alarm = best.get("spare_digits"), result.get("false_alarm")
    if spare is not None:
        spare = math.floor(10 * (spare - math.log10(size))) / 10
        if status == "found" and spare < _CERTAIN[heading["command"]]:
            status = "undecided"
    if false_alarm is not None:
        false_alarm = min(1.0, false_alarm * size)
        if status in ("found", "ambiguous") and false_alarm >= _FALSE_ALARM:
            status = "none"
    if heading["needs_first"] and result["relations"]:
        status = status if any(it[0] != "0" for it in result["relations"]) else "dependent"
    return {"status": status, "spare_digits": spare, "false_alarm": false_alarm, "size": size}


def _solve(calls: list[_calls.Call]) -> list[Line]:
    """This is what a worker runs."""

    def outcome(call: _calls.Call) -> Line:
        try:
            answer = _native.run(*call)
        except ValueError as error:
            return _failure(error)
        return {"result": json.loads(answer.json()), "error": None, "notes": answer.notes}

    return list(map(outcome, calls))


def _failure(error: object) -> Line:
    return {"result": None, "error": str(error) or repr(error), "notes": []}


def _prepared(command: str, item: Any, options: dict[str, Any]) -> _calls.Call:
    # A worker may not see our files, so their bytes are sent.
    if command == "period" and isinstance(item, str | os.PathLike):
        item = pathlib.Path(item).read_bytes()
    if item is None:
        raise TypeError("the item is None; give it a value")
    return _calls.prepare(command, item, {"threads": 1} | options)


def _digest(call: _calls.Call) -> str:
    subject = json.dumps(call.words[call.words.index("--") :]).encode()
    trains = [word for word in call.words if word.startswith("--train=")]
    return hashlib.sha256(subject + "".join(trains).encode() + (call.input or b"")).hexdigest()[:16]


def _heading(command: str, options: dict[str, Any], needs_first: bool) -> Line:
    function = None if command.startswith("_") else getattr(_commands, command, None)
    if not inspect.isfunction(function):
        raise ValueError(f"`{command}` is no command; give one such as identify or period")
    inspect.signature(function).bind_partial(**options)
    if shared := {"plot", "csv", "file", "matrix"} & set(options):
        raise ValueError(f"all the items would share the one {shared.pop()}; leave it out")
    flags = _calls.prepare(command, None, options | {"threads": None}).words[1:-1]
    return {"command": command, "options": sorted(flags), "needs_first": needs_first}


def _campaign(
    command: str,
    items: dict[str, Any],
    path: Path,
    executor: Any,
    options: dict[str, Any],
    needs_first: bool = False,
) -> list[Record]:
    heading, place = _heading(command, options, needs_first), pathlib.Path(path)
    with ExitStack() as stack:
        file = stack.enter_context(open(place, "a+b"))
        done = _journal.resume(file, place, heading)
        size = len(done.keys() | items.keys())

        def store(lines: list[Line]) -> None:
            _journal.append(file, [it | _verdict(heading, it["result"], size) for it in lines])

        def waiting() -> Iterator[tuple[Line, _calls.Call]]:
            for name, item in items.items():
                try:
                    call = _prepared(command, item, options)
                except (TypeError, ValueError, OSError) as error:
                    if name not in done:
                        store([{"id": name, "digest": "", **_failure(error)}])
                    continue
                if done.get(name) != (digest := _digest(call)):
                    yield {"id": name, "digest": digest}, call

        if executor is None:
            # The calls release the GIL, so threads do.
            executor = futures.ThreadPoolExecutor(os.cpu_count())
            stack.callback(executor.shutdown, wait=False, cancel_futures=True)
        elif hasattr(executor, "get_executor"):
            executor = executor.get_executor(pure=False)
        length, todo = max(1, min(_LARGEST_CHUNK, len(items) // 128)), waiting()
        chunks = iter(lambda: list(itertools.islice(todo, length)), [])
        for lines in _completed(executor, chunks):
            store(lines)
    records = {record.id: record for record in load(place)}
    return [records[name] for name in items]


def _completed(executor: futures.Executor, chunks: Iterator[_Chunk]) -> Iterator[list[Line]]:
    """The lines of the chunks, as they are done. If one takes its worker down, its items are tried
    one by one. If the executor itself is lost, that is raised: a rerun goes on from there."""
    running: dict[futures.Future[list[Line]], _Chunk] = {}
    again: deque[_Chunk] = deque()
    try:
        while True:
            while len(running) < _WINDOW and (chunk := again.pop() if again else next(chunks, [])):
                running[executor.submit(_solve, [call for _, call in chunk])] = chunk
            if not running:
                return
            lines, lost = [], None
            for future in futures.wait(running, return_when=futures.FIRST_COMPLETED).done:
                chunk, error = running.pop(future), future.exception()
                if error is None:
                    lines += [it[0] | end for it, end in zip(chunk, future.result(), strict=True)]
                elif isinstance(error, futures.BrokenExecutor | futures.CancelledError | OSError):
                    lost = error
                elif len(chunk) > 1:
                    again.extend([item] for item in chunk)
                else:
                    # Without its digest it is tried again by a rerun.
                    lines.append(chunk[0][0] | _failure(error) | {"digest": ""})
            yield lines
            if lost:
                raise lost
    finally:
        for future in running:
            future.cancel()
