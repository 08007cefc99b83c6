"""The minimal polynomial of 3^(1/r) - 2^(1/r), of degree r^2, from its digits."""

import itertools
import os
import random
import statistics
import subprocess
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

import flint
import mpmath
from harness import (
    DIOPHANT,
    Run,
    diophant,
    duration,
    fplll_rows,
    fplll_text,
    heading,
    pari,
    peak_megabytes,
    peer,
    process,
    race,
    require,
    row,
)

CASES = [(6, 350), (8, 950), (10, 2200)]


def digits_of(r: int, digits: int) -> str:
    with mpmath.workdps(digits + 20):
        return str(mpmath.nstr(mpmath.root(3, r) - mpmath.root(2, r), digits, strip_zeros=False))


@cache
def expected(r: int) -> list[int]:
    """The resultant of (x + y)^r - 3 and y^r - 2, which takes no digits to compute."""
    x, y = flint.fmpz_mpoly_ctx.get(("x", "y"), "lex").gens()
    terms = ((x + y) ** r - 3).resultant(y**r - 2, "y").to_dict()
    return [int(terms.get((power, 0), 0)) for power in range(r * r + 1)]


def is_expected(r: int, coefficients: Any) -> bool:
    found = [int(c) for c in coefficients or []]
    return expected(r) in (found, [-c for c in found])


def lattice(text: str, degree: int) -> list[list[int]]:
    """The usual lattice for a program that only reduces."""
    with mpmath.workdps(len(text) + 20):
        scale, x = mpmath.mpf(10) ** len(text.lstrip("0.")), mpmath.mpf(text)
        powers = [int(mpmath.nint(scale * x**k)) for k in range(degree + 1)]
    return [[int(i == k) for i in range(degree + 1)] + [power] for k, power in enumerate(powers)]


def arguments(r: int) -> list[str]:
    return ["minpoly", "--file", "-", "--degree", str(r * r)]


def with_diophant(r: int, digits: int, threads: int = 1) -> Run:
    run = diophant(arguments(r), digits_of(r, digits), threads)
    return Run(run.answer["coefficients"], run.seconds)


def checked(r: int, digits: int, threads: int = 1) -> Run:
    run = with_diophant(r, digits, threads)
    require(is_expected(r, run.answer), f"diophant at degree {r * r}")
    return run


def with_pari(r: int, digits: int) -> Run:
    def prepare() -> Callable[[], Any]:
        library = pari()
        library.set_real_precision(digits)
        x = library(digits_of(r, digits))
        return lambda: library.algdep(x, r * r)

    return peer(prepare, lambda polynomial: [int(c) for c in polynomial.Vecrev()])


def with_flint(r: int, digits: int) -> Run:
    matrix = flint.fmpz_mat(lattice(digits_of(r, digits), r * r))
    return peer(lambda: matrix.lll, lambda reduced: [int(c) for c in reduced.tolist()[0][:-1]])


def with_fplll(r: int, digits: int) -> Run:
    run = process(["fplll"], fplll_text(lattice(digits_of(r, digits), r * r)))
    return Run(fplll_rows(run.answer)[0][:-1], run.seconds)


def with_mpmath(r: int, digits: int) -> Run:
    def prepare() -> Callable[[], Any]:
        mpmath.mp.dps = digits
        powers = [mpmath.mpf(digits_of(r, digits)) ** k for k in range(r * r + 1)]
        return lambda: mpmath.pslq(powers, maxcoeff=10**30, maxsteps=10**6)

    return peer(prepare, lambda relation: [int(c) for c in relation or []])


def speed() -> None:
    columns = ["Degree", "Digits", "diophant", "PARI", "FLINT", "fplll", "mpmath", "Ratio"]
    heading("Minimal polynomials", columns)
    for r, digits in CASES:
        peers = [run(r, digits) for run in (with_pari, with_flint, with_fplll, with_mpmath)]
        row([r * r, digits, *race(checked(r, digits), peers, partial(is_expected, r))])


def growth() -> None:
    columns = ["Degree", "Digits", "Time", "Ten times the digits", "Two threads", "Gain", "Memory"]
    heading("Growth with the degree", columns)
    for r, digits in [*CASES, (12, 4500), (14, 8400)]:
        variants = [(digits, 1), (10 * digits, 1), (digits, 2)]
        # In turns, so that a slow spell of the machine falls on all alike.
        turns = [[checked(r, *variant).seconds for variant in variants] for _ in range(5)]
        times = [statistics.median(column) for column in zip(*turns, strict=True)]
        gain = f"{times[0] / times[2]:.2f}"
        megabytes = peak_megabytes(arguments(r), digits_of(r, digits))
        row([r * r, digits, *map(duration, times), gain, f"{megabytes:.0f} MB"])


def planted(degree: int, height: int, digits: int) -> tuple[list[int], str]:
    """A polynomial with random coefficients of `height` digits, and a real root of it."""
    draw = random.Random(height)
    coefficients = [draw.randrange(-(10**height), 10**height) for _ in range(degree)]
    coefficients.append(10**height + 1)
    coefficients[0] = -abs(coefficients[0])
    polynomial = flint.fmpz_poly(coefficients)
    with flint.ctx.workdps(digits + 20):
        root = max(z.real for z, _ in polynomial.complex_roots() if z.imag == 0)
        return coefficients, root.str(digits, radius=False)


def heights() -> None:
    columns = ["Degree", "Digits a coefficient", "Digits", "Time", "Memory"]
    heading("Growth with the height", columns)
    for degree, height in itertools.product((10, 30), (10, 100, 1000)):
        digits = (degree + 2) * height + 50
        coefficients, text = planted(degree, height, digits)
        command = ["minpoly", "--file", "-", "--degree", str(degree)]
        run = diophant(command, text)
        found = [int(c) for c in run.answer["coefficients"]]
        require(found == coefficients, f"diophant at height 10^{height}")
        megabytes = f"{peak_megabytes(command, text):.0f} MB"
        row([degree, height, digits, duration(run.seconds), megabytes])


def kernels() -> None:
    columns = ["Instructions", "Peak", "Matrix product", "QR", "Degree 100"]
    heading("Kernels", columns)
    printed = subprocess.check_output([Path(DIOPHANT).parent / "examples/kernel_rates"], text=True)
    for level, *rates in map(str.split, [*printed.splitlines()[::-1], "scalar"]):
        cells = [f"{float(it) / 1e9:.1f} GFlop/s" for it in rates] or [""] * 3
        for k in range(1, len(rates)):
            cells[k] += f" ({float(rates[k]) / float(rates[0]):.0%})"
        os.environ["DIOPHANT_SIMD"] = level
        row([level, *cells, duration(checked(*CASES[-1]).seconds)])
    del os.environ["DIOPHANT_SIMD"]


def fewest_digits(solve: Callable[[int, int], Run], r: int, enough: int) -> int:
    """By bisection, to within half a percent."""
    too_few = enough // 2
    while enough - too_few > max(1, enough // 200):
        middle = (enough + too_few) // 2
        if is_expected(r, solve(r, middle).answer):
            enough = middle
        else:
            too_few = middle
    return enough


def digits() -> None:
    heading("Minimal polynomials: fewest digits", ["Degree", "diophant", "PARI", "Ratio"])
    for r, enough in CASES:
        ours, theirs = (fewest_digits(solve, r, enough) for solve in (with_diophant, with_pari))
        row([r * r, ours, theirs, f"{ours / theirs:.2f}"])
