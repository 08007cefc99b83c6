"""Hard numbers, and the checks of the commands that take them."""

import math
from fractions import Fraction
from typing import Any

import flint
import mpmath
from lattices import squared, whole

from .trial import Trial, expect, pari


def rounded(value: Any, digits: int) -> str:
    with mpmath.workdps(digits + 20):
        text = str(mpmath.nstr(mpmath.mpf(value), digits, strip_zeros=False, min_fixed=1))
    return text


def with_planted(trial: Trial, size: int, bits: int, spread: int) -> tuple[list[int], list[Any]]:
    """A primitive relation, and numbers that have no other, of sizes up to 10^±`spread`."""
    planted = [trial.integer(bits) for _ in range(size - 1)]
    planted = [planted[0] or 1, *planted[1:], trial.integer(bits) or 1]
    planted = [entry // math.gcd(*planted) for entry in planted]
    values = [
        Fraction(trial.integer(4000), 1 << 4000)
        * Fraction(10) ** trial.dice.randint(-spread, spread)
        for _ in planted[1:]
    ]
    return planted, [
        *values,
        -sum(m * x for m, x in zip(planted, values, strict=False)) / planted[-1],
    ]


def is_either_sign(found: list[int], wanted: list[int]) -> bool:
    return wanted in (found, [-entry for entry in found])


def relation(trial: Trial) -> None:
    """From far too few digits to plenty."""
    size, bits, spread = trial.bits(20) + 1, trial.bits(40), trial.dice.choice([0, 0, 3, 40])
    planted, values = with_planted(trial, size, bits, spread)
    enough = int(size * (bits + 2) * 0.33) + 2 * spread + 15
    digits = max(8, int(enough * trial.dice.uniform(0.4, 1.6)))
    texts = [rounded(value, digits) for value in values]
    answer = trial.ask("relation", *texts)
    if answer["status"] == "found":
        found = whole(answer["relations"])[0]
        # Too few digits may not reach down to the smallest terms.
        may_lack_terms = spread > 0 and digits < enough
        expect(may_lack_terms or is_either_sign(found, planted), "the relation is false")
        terms = [m * x for m, x in zip(found, values, strict=True)]
        claimed = sum(map(abs, terms)) * Fraction(10) ** (2 - answer["matched_digits"])
        expect(abs(sum(terms)) <= claimed, "it holds to fewer digits than it says")
    else:
        # With ten digits fewer, so that the relation is more than chance.
        theirs = pari().lindep(pari()(f"[{','.join(texts)}]"), max(1, digits - 10))
        is_easy = digits >= enough or (digits > 20 and is_either_sign(whole([theirs])[0], planted))
        expect(not is_easy, "the relation was missed")
    expect(int(answer["bound"]) ** 2 <= squared(planted), "the bound rules out a true relation")


def near_relation(trial: Trial) -> None:
    """A small relation that fails after many digits: exact input must not be taken in."""
    planted, values = with_planted(trial, trial.bits(8) + 1, trial.bits(10), 0)
    scale = 10 ** (trial.bits(300) + 10)
    numerators = [round(value * scale) for value in values]
    if sum(m * x for m, x in zip(planted, numerators, strict=True)) == 0:
        numerators[-1] += 1
    tail = trial.dice.choice(["", "*pi", "*sqrt(2)"])
    answer = trial.ask("relation", *(f"{x}/{scale}{tail}" for x in numerators))
    for found in whole(answer["relations"]):
        expect(sum(m * x for m, x in zip(found, numerators, strict=True)) == 0, "it is false")
    expect(tail or answer["status"] == "found", "rationals have a relation")


def minpoly(trial: Trial) -> None:
    degree, bits = trial.bits(20) + 1, trial.bits(40)
    x: Any = flint.fmpz_poly([0, 1])
    plain = flint.fmpz_poly([trial.integer(bits) or 1 for _ in range(degree + 1)])
    # Mignotte's polynomials have two roots close to each other and to a simple fraction.
    close = x ** max(degree, 3) - 2 * ((trial.bits(1000) + 1) * x - 1) ** 2
    lopsided = x**degree + (trial.integer(bits) << 20) * x ** (degree - 1) + 1
    factors = trial.dice.choice([plain, plain, close, lopsided]).factor()[1]
    polynomial = max((factor for factor, _ in factors), key=lambda factor: factor.degree())
    wanted, degree = [int(c) for c in polynomial.coeffs()], polynomial.degree()
    enough = int((degree + 2) * (polynomial.height_bits() + 2) * 0.33) + 15
    digits = max(8, int(enough * trial.dice.uniform(0.5, 2)))
    with flint.ctx.workprec(4 * digits + 100), mpmath.workdps(digits + 30):
        root = trial.dice.choice(polynomial.complex_roots())[0]
        real, imaginary = (mpmath.mpf(part.mid()) for part in (root.real, root.imag))
    if degree < 2 or root.real.contains(0):
        return fraction(trial)
    sign = "" if imaginary < 0 else "+"
    text = rounded(real, digits) + (f"{sign}{rounded(imaginary, digits)}i" if imaginary else "")
    stated = degree + trial.dice.choice([0, 0, 1, 5])
    answer = trial.ask("minpoly", text, "--degree", stated)
    found = whole([answer["coefficients"]])[0]
    if answer["status"] != "found":
        theirs = pari().algdep(pari()(text.replace("i", "*I")), stated, max(1, digits - 10))
        is_easy = digits > 20 and is_either_sign(whole([theirs.Vecrev()])[0], wanted)
        expect(not is_easy, "PARI finds it with ten digits fewer")
        expect(int(answer["bound"]) ** 2 <= squared(wanted), "the bound rules it out")
    elif found != wanted:
        # A root may agree with a simpler number to all the digits that the answer claims.
        with flint.ctx.workprec(4 * digits + 100):
            gaps = (abs(other / root - 1) for other, _ in flint.fmpz_poly(found).complex_roots())
            claimed = flint.arb(10) ** (2 - answer["matched_digits"])
            expect(any(gap < claimed for gap in gaps), "the polynomial is false")
        expect(answer["wrong_digits"] <= 17 + digits // 50, "it leaves too much unexplained")
    return None


def formula(trial: Trial, depth: int) -> str:
    """One that is real and positive, in words that PARI shares."""
    if depth == 0:
        return trial.dice.choice(
            ["Pi", "Euler", "Catalan", f"({trial.bits(10**9)}/{trial.bits(10**9)})"]
        )
    a, b = formula(trial, depth - 1), formula(trial, trial.dice.randrange(depth))
    unit = f"(1/(1+{a}))"
    shapes = [f"({a}+{b})", f"({a}*{b})", f"({a}/{b})", f"sqrt({a})", f"log(1+{a})", f"atan({a})"]
    shapes += [f"(2+sin({a}))", f"asinh({a})", f"{b}^{unit}", f"({a}*zeta({trial.bits(30) + 1}))"]
    shapes += [f"{name}{unit}" for name in ("exp", "tan", "acos", "atanh", "gamma", "sinh")]
    return trial.dice.choice([*shapes, f"polylog({trial.bits(6) + 1},{unit})"])


def terms_of(value: Any) -> list[int]:
    return [int(term) for term in pari().contfrac(value)]


def hard_rational(trial: Trial) -> Fraction:
    """With partial quotients of all sizes."""
    value = Fraction(trial.bits(100))
    for _ in range(trial.bits(300)):
        value = trial.bits(10 ** trial.dice.choice([1, 1, 1, 3, 40])) + 1 / value
    return value - trial.integer(trial.bits(100))


def cf(trial: Trial) -> None:
    shape = trial.dice.choice(["exact", "measured", "formula"])
    if shape == "formula":
        text = f"{formula(trial, trial.bits(5))}*exp(1/3)"
        ours = trial.ask("cf", text.lower(), "--terms", 30)["terms"]
        theirs = terms_of(pari()(f"localprec(600); {text}"))[:30]
    elif shape == "exact":
        value = hard_rational(trial)
        ours, theirs = trial.ask("cf", value)["terms"], terms_of(pari()(str(value)))
    else:
        places = trial.bits(2000) + 8
        units = round(hard_rational(trial) * 10**places)
        ours = trial.ask("cf", f"{units}e-{places}")["terms"]
        low, high = (terms_of(pari()(f"{units + step}/10^{places}")) for step in (-1, 1))
        shared = next((i for i, (x, y) in enumerate(zip(low, high, strict=False)) if x != y), None)
        # An end of the interval may itself have an expansion that stops there.
        expect(abs(len(ours) - len(min(low, high, key=len)[:shared])) <= 1, "terms are missing")
        theirs = terms_of(pari()(f"{units}/10^{places}"))[: len(ours)]
    expect(whole([ours])[0] == theirs, "PARI has other terms")


def fraction(trial: Trial) -> None:
    value = hard_rational(trial)
    limit = max(1, value.limit_denominator(1 << trial.bits(300)).denominator + trial.integer(1))
    nearest = Fraction(trial.ask("fraction", value, "--max-den", limit)["fraction"])
    expect(nearest.denominator <= limit, "the denominator is over the limit")
    for theirs in value.limit_denominator(limit), pari().bestappr(pari()(str(value)), limit):
        expect(abs(nearest - value) <= abs(Fraction(str(theirs)) - value), "a peer is closer")
