"""The period of event times, beside a vectorised periodogram scan."""

import random
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy
from harness import diophant, duration, heading, peak_megabytes, peer, race, require, row

PULSAR = Path(__file__).resolve().parents[2] / "shared/data/events/gpm_j1839-10.tim"


def scan(times: list[float], low: float, high: float) -> Callable[[], float]:
    """Four frequencies to a cycle of the span. Each block of them is one product of matrices,
    which is many times faster than taking an exponential for each."""
    t = numpy.array(times) - min(times)
    step, side = 1 / (4 * t.max()), 512

    def best() -> float:
        near = numpy.exp(2j * numpy.pi * step * numpy.outer(t, numpy.arange(side)))
        top, found = 0.0, 0.0
        for start in numpy.arange(1 / high, 1 / low, step * side * side):
            far = start + step * side * numpy.arange(side)
            power = numpy.abs(numpy.exp(2j * numpy.pi * numpy.outer(far, t)) @ near).ravel()
            power[start + step * numpy.arange(side * side) > 1 / low] = 0
            if power.max() > top:
                top, found = power.max(), start + step * power.argmax()
        return float(1 / found)

    return best


def plain_scan(times: list[float], low: float, high: float) -> Callable[[], float]:
    """The same grid, as the periodogram is usually written."""
    t = numpy.array(times) - min(times)
    step, block = 1 / (4 * t.max()), 1 << 13

    def best() -> float:
        top, found = 0.0, 0.0
        for start in numpy.arange(1 / high, 1 / low, step * block):
            frequencies = start + step * numpy.arange(block)
            power = numpy.abs(numpy.exp(2j * numpy.pi * numpy.outer(frequencies, t)).sum(axis=1))
            if power.max() > top:
                top, found = power.max(), frequencies[power.argmax()]
        return float(1 / found)

    return best


def compare(name: str, times: list[float], low: float, high: float, truth: float) -> None:
    def is_right(period: Any) -> bool:
        return abs(float(period) - truth) < truth**2 / (max(times) - min(times))

    text = "\n".join(f"{time:.6f}" for time in times)
    ours = diophant(["period", "-", "--min", str(low), "--max", str(high)], text)
    require(is_right(ours.answer["period"]), f"diophant on {name}")
    plain = peer(lambda: plain_scan(times, low, high), float)
    blocked = peer(lambda: scan(times, low, high), float)
    row([name, *race(ours, [plain], is_right), *race(ours, [blocked], is_right)[1:]])


def speed() -> None:
    heading("Periods", ["Events", "diophant", "numpy scan", "Ratio", "Scan by products", "Ratio"])
    if PULSAR.exists():
        days = [float(line.split()[2]) for line in PULSAR.read_text().splitlines()[1:]]
        compare("GPM J1839-10", [86400 * (day - days[0]) for day in days], 600, 3000, 1318.19574)
    draw = random.Random(1)
    sparse = [1.2345 * (draw.randrange(10**7) + draw.gauss(0, 0.01)) for _ in range(20)]
    compare("20 in 10^7 cycles", sparse, 1, 2, 1.2345)
    dense = (0.37 * (draw.randrange(10**7) + draw.gauss(0, 0.02)) for _ in range(10**6))
    text = "\n".join(f"{time:.6f}" for time in dense)
    run = diophant(["period", "-"], text)
    require(abs(float(run.answer["period"]) - 0.37) < 1e-9, "diophant on a million events")
    megabytes = peak_megabytes(["period", "-"], text)
    print(f"\nA million events with no range take {duration(run.seconds)} and {megabytes:.0f} MB.")
