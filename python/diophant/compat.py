"""`pslq` and `findpoly` as mpmath has them, and `lindep` and `algdep` as PARI does.

A relation that is too weak to tell from chance is `None` for the first two, unless `tol` asks for
it. PARI always answers, so the other two then give the best there is, with a warning.
"""

import math
import warnings
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any

from . import _native
from ._commands import Number, minpoly, reduce, relation
from ._numbers import number

__all__ = ["Polynomial", "algdep", "findpoly", "lindep", "pslq"]

_Pair = tuple[Fraction, Fraction]


class Polynomial(list[int]):
    """Coefficients from the leading one down. It prints and evaluates as PARI's polynomials do."""

    def __repr__(self) -> str:
        text = ""
        for power, coefficient in reversed(list(enumerate(self.Vecrev()))):
            factors = [str(abs(coefficient))] if abs(coefficient) != 1 or not power else []
            factors += ["x" if power == 1 else f"x^{power}"] if power else []
            if coefficient:
                text += (" - " if coefficient < 0 else " + ") + "*".join(factors)
        return ("-" if text.startswith(" -") else "") + text[3:]

    def __call__(self, x: Any) -> Any:
        value = 0
        for coefficient in self:
            value = value * x + coefficient
        return value

    def Vec(self) -> list[int]:
        return list(self)

    def Vecrev(self) -> list[int]:
        return self[::-1]

    def poldegree(self) -> int:
        return len(self) - 1


def _parts(value: Number, digits: int) -> _Pair:
    """The real and the imaginary part, to so many digits or all that it has."""
    real, imaginary = _native.parts(number(value), digits)
    return Fraction(real), Fraction(imaginary)


def _powers(value: Number, degree: int, digits: int) -> list[_Pair]:
    (a, b), powers = _parts(value, digits + 20), [(Fraction(1), Fraction(0))]
    for _ in range(degree):
        c, d = powers[-1]
        powers.append((a * c - b * d, a * d + b * c))
    return powers


def _reduced(values: Sequence[_Pair], scale: int) -> list[list[int]]:
    """Short vectors that nearly are relations, when the largest value is scaled to `scale`."""
    size = len(values)
    factor = scale / (max(abs(part) for value in values for part in value) or 1)
    rows = [
        [*(int(i == j) for j in range(size)), *(round(part * factor) for part in value)]
        for i, value in enumerate(values)
    ]
    return [[int(entry) for entry in row[:size]] for row in reduce(rows).basis]


def _within(values: Sequence[_Pair], tol: Fraction, maxcoeff: int) -> list[int] | None:
    """The first relation met whose sum is within `tol` of zero, for values of norm 1."""
    room = tol**2 * sum(part**2 for value in values for part in value)

    def met() -> Iterator[list[int]]:
        bits = (math.ceil(maxcoeff * len(values) / tol)).bit_length() + 4
        for used in range(0, bits + 1, 1 + bits // 64):
            yield from _reduced(values, 1 << used)

    def fits(vector: list[int]) -> bool:
        sums = (sum(m * value[k] for m, value in zip(vector, values, strict=True)) for k in (0, 1))
        return max(map(abs, vector)) < maxcoeff and sum(part**2 for part in sums) < room

    return next(filter(fits, met()), None)


def _tolerance(tol: Number) -> tuple[Fraction, int]:
    """Its value, and enough digits to judge it."""
    value = _parts(tol, 17)[0]
    if value <= 0:
        raise ValueError("tol is not above zero; make it so, or leave it out")
    return value, 30 + math.ceil(1 / value).bit_length()


def _leading_positive(vector: list[int]) -> list[int]:
    return vector if next(filter(None, vector)) > 0 else [-entry for entry in vector]


def pslq(
    x: Iterable[Number],
    tol: Number | None = None,
    maxcoeff: float = 1000,
    maxsteps: int = 100,
    verbose: bool = False,
) -> list[int] | None:
    """Integers c, each below `maxcoeff`, with c·x = 0; or None. The steps need no limit."""
    x, maxcoeff = list(x), math.ceil(maxcoeff)
    if tol is not None and len(x) > 1:
        tolerance, digits = _tolerance(tol)
        found = _within([_parts(value, digits) for value in x], tolerance, maxcoeff)
        return found and _leading_positive(found)
    answer = relation(x, max_coeff=maxcoeff)
    if verbose:
        print(answer)
    found = answer.relations[0] if answer else _fair_guess(answer.guess, answer.spare_digits)
    return found if found and max(map(abs, found)) < maxcoeff else None


def _fair_guess(guess: list[int] | None, spare_digits: float | None) -> list[int] | None:
    """One that chance gives at most once in a hundred times: scripts use few digits."""
    return guess if (spare_digits or 0) >= 2 else None


def findpoly(
    x: Number,
    n: int = 1,
    asc: bool = False,
    *,
    tol: Number | None = None,
    maxcoeff: float = 1000,
    maxsteps: int = 100,
    verbose: bool = False,
) -> list[int] | None:
    """A polynomial of degree at most n with the root x, from the leading coefficient down unless
    `asc`; or None."""
    maxcoeff = math.ceil(maxcoeff)
    if tol is not None and n >= 1:
        tolerance, digits = _tolerance(tol)
        powers = _powers(x, n, digits)
        tries = (_within(powers[: degree + 1], tolerance, maxcoeff) for degree in range(1, n + 1))
        found = next(filter(None, tries), None)
    else:
        answer = minpoly(x, n, max_coeff=maxcoeff)
        if verbose:
            print(answer)
        found = answer.coefficients or _fair_guess(answer.guess, answer.spare_digits)
    if not found or max(map(abs, found)) >= maxcoeff:
        return None
    falling = _leading_positive(found[::-1])
    return falling[::-1] if asc else falling


def _best_there_is(values: Sequence[_Pair], digits: int) -> list[int]:
    message = "no relation stands clear of chance; this is only the best that the digits allow"
    warnings.warn(message, RuntimeWarning, stacklevel=3)
    return _reduced(values, 10**digits)[0]


def _digits(values: Sequence[Number], flag: int) -> int:
    """The flag, or four fifths of the digits of the shortest decimal, or of PARI's default."""
    decimals = (text.split("~")[0].lower().split("e")[0] for text in map(number, values))
    lengths = [sum(map(str.isdigit, text)) for text in decimals if "." in text]
    return flag or max(max(lengths, default=38) * 4 // 5, 1)


def lindep(v: Iterable[Number], flag: int = 0) -> list[int]:
    """Integers c with c·v = 0. A `flag` is the number of digits to trust."""
    v = list(v)
    if answer := relation(v, digits=flag or None):
        return answer.relations[0]
    digits = _digits(v, flag)
    best = _best_there_is([_parts(value, digits + 20) for value in v], digits)
    return answer.guess or _leading_positive(best)


def algdep(z: Number, k: int, flag: int = 0) -> Polynomial:
    """A polynomial of degree at most k with the root z. A `flag` is the digits to trust."""
    if answer := minpoly(z, k, digits=flag or None):
        return Polynomial(answer.coefficients[::-1])
    digits = _digits([z], flag)
    best = _best_there_is(_powers(z, k, digits), digits)
    falling = _leading_positive((answer.guess or best)[::-1])
    return Polynomial(falling[falling.index(next(filter(None, falling))) :])
