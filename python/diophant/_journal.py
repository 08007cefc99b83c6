"""The file of a campaign: JSON Lines, a heading and then one line an item."""

import json
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO

FORMAT = "diophant-batch"
VERSION = 1

Line = dict[str, Any]


def _encoded(line: Line) -> bytes:
    return json.dumps(line).encode() + b"\n"


def read(file: BinaryIO, path: Path) -> Iterator[Line]:
    """The heading, and then the items. It leaves the file after the last whole line."""
    for place, text in enumerate(file, 1):
        start = _encoded({"format": FORMAT})[:-2]
        if place == 1 and not (text.startswith(start) or start.startswith(text)):
            raise ValueError(f"{path}: this is not the file of a campaign; give another path")
        if not text.endswith(b"\n"):
            file.seek(-len(text), os.SEEK_CUR)
            return
        try:
            line = json.loads(text)
            version = line["version"] if place == 1 else line["id"] and VERSION
        except (ValueError, KeyError, TypeError):
            raise ValueError(f"{path}, line {place}: it is damaged; delete that line") from None
        if place == 1 and version != VERSION:
            raise ValueError(f"{path}: it has format version {version}; upgrade diophant")
        yield line


def resume(file: BinaryIO, path: Path, heading: Line) -> dict[str, str]:
    """Readies a file to be added to, and returns the digest of each item that it has."""
    if sys.platform != "win32":
        import fcntl

        try:
            # Unlike `flock`, this is not inherited by forked workers.
            fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            raise ValueError(f"{path}: another run is writing it; wait, or stop that") from None
        except OSError:
            pass  # Some network file systems have no locks.
    heading = {"format": FORMAT, "version": VERSION, **heading}
    file.seek(0)
    lines = read(file, path)
    stored = next(lines, None)
    if stored not in (None, heading):
        raise ValueError(f"{path}: it is of another command or other options; give another path")
    done = {line["id"]: line["digest"] for line in lines}
    file.truncate(file.tell())
    if stored is None:
        append(file, [heading])
    return done


def append(file: BinaryIO, lines: list[Line]) -> None:
    file.write(b"".join(map(_encoded, lines)))
    file.flush()
    os.fsync(file.fileno())
