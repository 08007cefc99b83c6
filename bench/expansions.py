"""The continued fraction of many digits of pi, and the time of small questions."""

import ctypes
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

import flint
from harness import Run, diophant, duration, heading, pari, peak_megabytes, peer, require, row

ARGUMENTS = ["cf", "--file", "-"]
SMALL = [
    "cf sqrt(139)",
    "cf pi --terms 100",
    "fraction pi --max-den 1e18",
    "fraction pi --within 1e-100",
    "farey 1e9 --around e",
    "denominator 0.54 0.69 0.85",
    "approx phi --target 0.505 --max-den 1e9",
]


@cache
def scaled_pi(places: int) -> Any:
    with flint.ctx.workdps(places + 30):
        return (flint.arb.pi() * flint.arb(10) ** places).floor().unique_fmpz()


def digits(places: int) -> str:
    return f"3.{scaled_pi(places).str()[1:]}"


def flint_expansion(numerator: Any, places: int) -> Callable[[], list[int]]:
    """`fmpq_get_cfrac`, which python-flint does not wrap. An fmpz is a word, and holds its value
    if that is small."""
    libraries = Path(flint.__file__).parent.parent.glob("python_flint.libs/libflint*")
    library = ctypes.CDLL(str(next(libraries)))
    value, rest, room = (ctypes.c_long * 2)(0, 1), (ctypes.c_long * 2)(0, 1), 5 * places
    text = f"{numerator.str()}/1{'0' * places}"
    library.fmpq_set_str(value, text.encode(), 10)
    terms: Any = (ctypes.c_long * room)()

    def expand() -> Any:
        count = library.fmpq_get_cfrac(terms, rest, value, ctypes.c_long(room))
        return memoryview(terms).cast("B").cast("q")[:count]

    return expand


def with_pari(places: int) -> Run:
    def prepare() -> Callable[[], Any]:
        library = pari()
        value = library(f"{scaled_pi(places).str()}/10^{places}")
        return lambda: library.contfrac(value)

    return peer(prepare, len)


def determined(places: int) -> list[int]:
    """The terms that FLINT gives for both ends of the interval."""
    low, high = (list(flint_expansion(scaled_pi(places) + end, places)()) for end in (-1, 1))
    return low[: next(k for k, (a, b) in enumerate(zip(low, high, strict=False)) if a != b)]


def speed() -> None:
    columns = ["Digits", "Terms", "diophant", "FLINT", "PARI", "Ratios", "Peak memory"]
    heading("Continued fraction of pi", columns)
    for places in (100_000, 1_000_000, 10_000_000):
        ours = diophant(ARGUMENTS, digits(places))
        terms = [int(term) for term in ours.answer["terms"]]
        require(terms == determined(places), f"diophant on {places} digits")
        peers = [peer(partial(flint_expansion, scaled_pi(places), places), len)]
        peers += [with_pari(places)] if places <= 1_000_000 else []
        times = [("" if run.answer else "over ") + duration(run.seconds) for run in peers]
        ratios = ", ".join(f"**{run.seconds / ours.seconds:.3g}**" for run in peers)
        megabytes = f"{peak_megabytes(ARGUMENTS, digits(places)):.0f} MB"
        row(
            [
                f"{places:,}",
                f"{len(terms):,}",
                duration(ours.seconds),
                *[*times, ""][:2],
                ratios,
                megabytes,
            ]
        )


def small() -> None:
    heading("Small questions", ["Command", "Time"])
    for command in SMALL:
        run = diophant(command.split())
        require(run.answer["status"] == "found", command)
        row([f"`{command}`", duration(run.seconds)])
