"""What a small call from Python costs beyond the same call in Rust."""

import statistics
import subprocess
import timeit
from pathlib import Path

from harness import DIOPHANT, duration, heading, row

CALLS = [
    'cf("415/93")',
    'fraction("3.14159265", max_den=1000)',
    'relation("0.69314718056", "2.07944154168")',
    'minpoly("1.4142135623730951")',
]


def overhead() -> None:
    heading("Small calls", ["Call", "Rust", "Python", "Difference"])
    in_rust = subprocess.check_output([Path(DIOPHANT).parent / "examples/small_calls"]).split()
    for call, rust in zip(CALLS, map(float, in_rust), strict=True):
        times = timeit.repeat(f"diophant.{call}", "import diophant", repeat=2001, number=1)
        python = statistics.median(times)
        row([f"`{call}`", *map(duration, (rust, python, python - rust))])
