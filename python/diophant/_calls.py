"""From the arguments of a function to the words and the input of its command."""

import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from ._numbers import cell, exact, number

Options = dict[str, Any]


class Call(NamedTuple):
    words: list[str]
    #: What the path `-` holds.
    input: bytes | None


def _is_many(value: Any) -> bool:
    is_text = isinstance(value, str | bytes)
    return hasattr(value, "__iter__") and not is_text and getattr(value, "ndim", 1) > 0


def _items(values: Any) -> Iterable[Any]:
    if not _is_many(values):
        return [values]
    # Only these types lose nothing on the way, and it is many times quicker.
    is_plain = str(getattr(values, "dtype", "")) in ("int64", "float64")
    items: Iterable[Any] = values.tolist() if is_plain else values
    return items


def _each(noun: str, spell: Callable[[Any], str], values: Iterable[Any]) -> list[str]:
    texts: list[str] = []
    try:
        texts.extend(map(spell, values))
    except TypeError as error:
        raise TypeError(f"{noun} {len(texts) + 1}: {error}") from None
    return texts


def _train(train: Any) -> str:
    def part(value: Any) -> str:
        return "..".join(map(exact, _items(value)))

    return ":".join(map(part, _items(train)))


def _matrix(matrix: Any, is_exact: bool) -> tuple[str, bytes | None]:
    """The path to give, and what it holds."""
    if isinstance(matrix, str) and ("\n" in matrix or matrix.lstrip().startswith(("[", "{"))):
        return "-", matrix.encode()
    if isinstance(matrix, str | os.PathLike):
        return os.fsdecode(matrix), None
    if hasattr(matrix, "itertuples"):
        matrix = matrix.itertuples(index=False)
    elif hasattr(matrix, "tolist") and getattr(matrix, "dtype", "") != "float32":
        matrix = matrix.tolist()

    def row(entries: Any) -> str:
        if not _is_many(entries):
            raise TypeError("it is no list; give the matrix as a list of rows, or as a path")
        return "[" + ",".join(_each("entry", lambda x: number(x, is_exact), entries)) + "]"

    return "-", ("[" + ",\n".join(_each("row", row, _items(matrix))) + "]").encode()


def _events(events: Any, options: Options) -> tuple[str, bytes | None]:
    """The same for event times. A column may be given by its values."""
    if isinstance(events, str | os.PathLike):
        return os.fsdecode(events), None
    if isinstance(events, bytes):
        return "-", events
    if hasattr(events, "columns") or isinstance(events, Mapping):
        columns = {str(name): events[name] for name in events}
    elif _is_many(events):
        columns = {"time": events}
    else:
        raise TypeError(f"a {type(events).__name__} holds no events; give a list, table or path")
    for key in ("error_column", "index_column", "group"):
        if _is_many(options.get(key)):
            columns[key], options[key] = options[key], key

    def cells(name: str, values: Any) -> list[str]:
        # A column that is not read may hold anything.
        is_odd = len(columns) > 1 and str(getattr(values, "dtype", "")) == "object"
        spell = _label if is_odd else cell
        return _each(f"column `{name}`, row", spell, _items(values))

    table = [cells(name, values) for name, values in columns.items()]
    if len({len(column) for column in table}) > 1:
        raise ValueError("the columns differ in length; give one entry in each for every event")
    options["name"] = list(columns)
    return "-", "\n".join(map("\t".join, zip(*table, strict=True))).encode()


def _label(value: Any) -> str:
    try:
        return cell(value)
    except TypeError:
        return cell(str(value))


def _flags(key: str, value: Any) -> list[str]:
    flag = "--" + key.rstrip("_").replace("_", "-")
    if value is True:
        return [flag]
    if key == "between":
        # The space keeps a negative number from looking like a flag.
        return [flag, *(f" {exact(end)}" for end in _items(value))]
    if key == "target":
        texts = [",".join(map(exact, _items(value)))]
    elif key == "train":
        texts = list(map(_train, _items(value)))
    elif key == "where" and isinstance(value, Mapping):
        texts = [f"{column}={wanted}" for column, wanted in value.items()]
    elif key in ("with_", "where", "name"):
        texts = list(map(number, _items(value)))
    else:
        texts = [os.fsdecode(value) if isinstance(value, os.PathLike) else exact(value)]
    return [f"{flag}={text}" for text in texts]


def prepare(command: str, subject: Any, options: Options) -> Call:
    """`subject` is what the command is asked about. Options that are None or False are not set."""
    options = {key: it for key, it in options.items() if it is not None and it is not False}
    is_exact, given, words = options.get("exact", command == "farey"), None, []
    if subject is None:
        pass
    elif command in ("reduce", "shortest", "closest"):
        path, given = _matrix(subject, True)
        words = [path]
    elif command == "period":
        path, given = _events(subject, options)
        words = [path]
    elif command in ("intercept", "probability"):
        options["train"] = [*subject, *_items(options.get("train", []))]
    elif command in ("identify", "minpoly", "cf", "fraction", "farey"):
        words = [number(subject, is_exact)]
    elif isinstance(subject, Mapping):
        words = [f"{name}={number(value, is_exact)}" for name, value in subject.items()]
    else:
        words = _each("number", lambda value: number(value, is_exact), _items(subject))
    if "matrix" in options:
        options["matrix"], given = _matrix(options["matrix"], is_exact)
    flags = []
    for key, value in options.items():
        try:
            flags += _flags(key, value)
        except TypeError as error:
            raise TypeError(f"{key}: {error}") from None
    return Call([command, *flags, "--", *words], given)


def gathered(arguments: tuple[Any, ...]) -> Any:
    """Numbers that were given one by one, or as one collection."""
    return arguments[0] if len(arguments) == 1 and _is_many(arguments[0]) else arguments


def trains(arguments: tuple[Any, ...]) -> Any:
    """The same for trains, each of which may be a collection too."""
    is_list = len(arguments) == 1 and _is_many(arguments[0]) and not isinstance(arguments[0], tuple)
    return arguments[0] if is_list else arguments
