"""Simultaneous approximation, and PSLQ beside mpmath's."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import Any

import flint
import lattices
import minpoly
import mpmath
from harness import Run, diophant, duration, heading, peak_megabytes, race, require, row

PRIMES = [k for k in range(2, 200) if flint.fmpz(k).is_prime()]


def roots(count: int, digits: int) -> list[Fraction]:
    return [Fraction(math.isqrt(prime * 100**digits), 10**digits) for prime in PRIMES[:count]]


def arguments(count: int, digits: int) -> list[str]:
    return ["approx", *(f"sqrt({prime})" for prime in PRIMES[:count]), "--max-den", f"1e{digits}"]


def error(q: int, values: Sequence[Fraction]) -> float:
    return float(max(abs(q * value - round(q * value)) for value in values))


def checked_errors(run: Run, values: Sequence[Fraction]) -> list[float]:
    errors = [error(int(found["q"]), values) for found in run.answer["approximations"]]
    for true, found in zip(errors, run.answer["approximations"], strict=True):
        require(math.isclose(true, found["error"], rel_tol=1e-9), "an error of approx")
    return errors


def best() -> None:
    heading("All best approximations", ["Numbers", "Up to", "Found", "Time", "Peak memory"])
    for count, digits in [(2, 100), (5, 30)]:
        command = [*arguments(count, digits), "--method", "best"]
        run = diophant(command)
        found = len(checked_errors(run, roots(count, 3 * digits)))
        row(
            [
                count,
                f"10^{digits}",
                found,
                duration(run.seconds),
                f"{peak_megabytes(command):.0f} MB",
            ]
        )


def many() -> None:
    """The peers get the usual lattice, scaled so that its short vectors have q near the limit."""
    count, digits = 40, 100
    values, scale = roots(count, 3 * digits), int(10 ** (digits * (count + 1) / count))
    rows = [[1, *(round(value * scale) for value in values)]]
    rows += [[scale * (j == i) for j in range(count + 1)] for i in range(1, count + 1)]
    ours = diophant(arguments(count, digits))
    peers = [run(rows) for run in (lattices.with_pari, lattices.with_flint, lattices.with_fplll)]
    sizes = [abs(vector[0]) for run in peers for vector in run.answer]
    theirs = min(error(q, values) for q in sizes if 0 < q <= 10**digits)
    errors = [f"{it:.3g}" for it in (checked_errors(ours, values)[-1], theirs)]
    columns = ["diophant", "PARI", "FLINT", "fplll", "Ratio", "Least error", "In any peer's basis"]
    heading(f"Approximation of {count} numbers up to 10^{digits}", columns)
    row([*race(ours, peers, partial(lattices.is_reduced_basis, rows)), *errors])


def pslq() -> None:
    heading("PSLQ", ["Degree", "Digits", "diophant", "mpmath", "Ratio"])
    digits = 180
    with mpmath.workdps(digits + 20):
        x: Any = mpmath.root(3, 5) - mpmath.root(2, 5)
        powers = [mpmath.nstr(x**k, digits, strip_zeros=False) for k in range(1, 26)]
    run = diophant(["relation", "--file", "-", "--method", "pslq"], "\n".join(["1", *powers]))
    is_right = partial(minpoly.is_expected, 5)
    require(is_right(run.answer["relations"][0]), "diophant's PSLQ")
    row([25, digits, *race(run, [minpoly.with_mpmath(5, digits)], is_right)])
