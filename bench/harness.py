"""Timing of processes and of peers, and the printing of tables."""

import json
import multiprocessing
import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

DIOPHANT = str(Path(__file__).resolve().parent.parent / "target/release/diophant")
PEER_TIME_LIMIT = 60.0


@dataclass
class Run:
    """What a program answered, and how long it took. A peer that was cut off has no answer."""

    answer: Any
    seconds: float


def repeated(once: Callable[[], Run]) -> Run:
    """The median of as many runs as fit in about a second, and at most 201."""
    runs = [once()]
    while len(runs) < 201 and sum(run.seconds for run in runs) < 1:
        runs.append(once())
    return Run(runs[0].answer, statistics.median(run.seconds for run in runs))


def process_once(command: Sequence[str], text: str = "") -> Run:
    """Times a whole process that is given `text`. The answer is what it prints."""
    with tempfile.TemporaryFile("w+") as given, tempfile.TemporaryFile("w+") as printed:
        given.write(text)
        given.seek(0)
        start = time.perf_counter()
        subprocess.run(command, stdin=given, stdout=printed, check=False)
        seconds = time.perf_counter() - start
        printed.seek(0)
        return Run(printed.read(), seconds)


def process(command: Sequence[str], text: str = "") -> Run:
    return repeated(lambda: process_once(command, text))


def single_run(arguments: Sequence[str], text: str = "", threads: int = 1) -> Run:
    """Times diophant once. The answer is its JSON."""
    run = process_once([DIOPHANT, *arguments, "--json", "--threads", str(threads)], text)
    return Run(json.loads(run.answer), run.seconds)


def diophant(arguments: Sequence[str], text: str = "", threads: int = 1) -> Run:
    return repeated(lambda: single_run(arguments, text, threads))


def peak_megabytes(arguments: Sequence[str], text: str = "") -> float:
    """The peak resident memory of diophant, polled from /proc: `getrusage` would count this
    script's own memory from before the `exec`. A poll may miss the end of a short run, so those
    are repeated."""
    start, peak = time.perf_counter(), 0.0
    while time.perf_counter() - start < 0.2:
        peak = max(peak, polled_megabytes(arguments, text))
    return peak


def polled_megabytes(arguments: Sequence[str], text: str) -> float:
    with tempfile.TemporaryFile("w+") as given:
        given.write(text)
        given.seek(0)
        child = subprocess.Popen([DIOPHANT, *arguments], stdin=given, stdout=subprocess.DEVNULL)
    kilobytes = 0
    while child.poll() is None:
        for line in Path(f"/proc/{child.pid}/status").read_text().splitlines():
            if line.startswith("VmHWM"):
                kilobytes = int(line.split()[1])
    return kilobytes / 1024


def peer(prepare: Callable[[], Callable[[], Any]], finish: Callable[[Any], Any]) -> Run:
    """Times a library call in a process of its own. Only the call that `prepare` returns is
    timed: not the imports, the conversion of the input, or `finish`, which converts the output."""

    def work(pipe: Connection) -> None:
        os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
        call = prepare()

        def once() -> Run:
            start = time.perf_counter()
            result = call()
            seconds = time.perf_counter() - start
            return Run(finish(result), seconds)

        pipe.send(repeated(once))

    receiver, sender = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.get_context("fork").Process(target=work, args=(sender,))
    child.start()
    sender.close()
    run: Run = receiver.recv() if receiver.poll(PEER_TIME_LIMIT) else Run(None, PEER_TIME_LIMIT)
    child.kill()
    child.join()
    return run


def pari() -> Any:
    """PARI, on one thread and with room for its stack."""
    import cypari2

    library = cypari2.Pari()
    library.allocatemem(1 << 30, silent=True)
    library.default("nbthreads", 1)
    return library


def fplll_text(rows: Sequence[Sequence[int]]) -> str:
    return "[" + "\n".join("[" + " ".join(map(str, row)) + "]" for row in rows) + "]\n"


def fplll_rows(text: str) -> list[list[int]]:
    rows = ([int(entry) for entry in row.split()] for row in text.replace("[", " ").split("]"))
    return [row for row in rows if row]


def require(condition: bool, what: str) -> None:
    if not condition:
        raise SystemExit(f"wrong answer: {what}")


def duration(seconds: float) -> str:
    if seconds < 0.0009995:
        return f"{seconds * 1e6:.3g} µs"
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def race(ours: Run, peers: Sequence[Run], is_right: Callable[[Any], bool]) -> list[str]:
    """The cells for our time, each peer's, and the ratio to the fastest peer that was right."""
    cells, right = [duration(ours.seconds)], []
    for run in peers:
        if run.answer is None:
            cells.append(f"over {duration(run.seconds)}")
        elif is_right(run.answer):
            cells.append(duration(run.seconds))
            right.append(run.seconds)
        else:
            cells.append(f"wrong in {duration(run.seconds)}")
    return [*cells, f"**{min(right) / ours.seconds:.3g}**" if right else "no peer"]


def heading(title: str, columns: Sequence[str]) -> None:
    print(f"\n### {title}\n")
    row(columns)
    row(["---"] * len(columns))


def row(cells: Sequence[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
