"""Naming generated closed forms from their digits, beside mpmath and SymPy."""

import random
import re
import signal
import statistics
import time
from collections.abc import Callable
from typing import Any

import mpmath
from harness import Run, duration, heading, row, single_run

CONSTANTS = ["pi", "e", "log(2)", "zeta(3)"]
FORMS = 300
PEER_SECONDS = 10


def value(formula: str) -> Any:
    """To 60 digits. It may be our own output, in which `rootof` is a root of a polynomial."""
    text = re.sub(r"(?<![\w.])(\d+\.?\d*)", r"mpf('\1')", formula.replace("^", "**"))
    text = text.replace("rootof(", "findroot(lambda x: ")
    with mpmath.workdps(60):
        return +eval(text, {**vars(mpmath), "E": mpmath.e, "__builtins__": {}})


def corpus() -> list[str]:
    """Equally many of each family, with coefficients up to 12, or up to 999 in a fraction."""
    draw = random.Random(2026)

    def whole(most: int = 12) -> int:
        return draw.randint(1, most) * draw.choice([1, -1])

    def fraction() -> str:
        return f"({whole()}/{draw.randint(1, 12)})"

    def terms(count: int) -> str:
        return "+".join([f"{whole()}", *(f"{whole()}*{c}" for c in draw.sample(CONSTANTS, count))])

    def algebraic() -> str:
        p, q = draw.sample([2, 3, 5, 7, 11, 13], 2)
        odd = f"x^{draw.choice([3, 5])}+{draw.randint(1, 12)}*x-{draw.randint(1, 12)}"
        radicals = [f"{whole()}+{p}^(1/3)", f"sqrt({p})+sqrt({q})", f"sqrt({q}+sqrt({p}))"]
        return draw.choice([*radicals, f"rootof({odd}, 1)"])

    def power(base: str) -> str:
        return f"{base}^({whole(5)}/{draw.randint(1, 4)})"

    plain: list[Callable[[], str]] = [
        lambda: f"{whole(999)}/{draw.randint(2, 999)}",
        lambda: f"({whole()}+{whole()}*sqrt({draw.randint(2, 99)}))/{draw.randint(1, 12)}",
        algebraic,
        lambda: f"({terms(draw.randint(1, 3))})/{draw.randint(1, 12)}",
        lambda: f"({terms(1)})/({terms(1)})",
        lambda: "*".join(map(power, [*draw.sample("2357", 2), draw.choice(CONSTANTS)])),
    ]

    def under(name: str) -> Callable[[], str]:
        return lambda: f"{name}({draw.choice(plain)()})"

    def trigonometric() -> str:
        name, below = draw.choice(["sin", "cos", "tan"]), draw.choice([5, 7, 8, 9, 11, 13, 15, 20])
        return f"{fraction()}*{name}({draw.randint(1, (below - 1) // 2)}*pi/{below})"

    families = [*plain, under("exp"), under("log"), under("sqrt"), trigonometric]
    forms: list[str] = []
    while len(forms) < FORMS:
        form = families[len(forms) % len(families)]()
        x = value(form)
        if x.imag == 0 and 1e-9 < abs(x) < 1e9:
            forms.append(form)
    return forms


def is_same(answer: str | None, form: str) -> bool:
    """To 45 digits, far more than any program was given."""
    try:
        with mpmath.workdps(60):
            return answer is not None and bool(abs(value(answer) / value(form) - 1) < 1e-45)
    except (NameError, SyntaxError, TypeError, ValueError, ZeroDivisionError):
        return False


def with_diophant(digits: str, *options: str) -> Run:
    run = single_run(["identify", digits, *options])
    return Run(next((form["expression"] for form in run.answer["forms"]), None), run.seconds)


def limited(call: Callable[[], Any]) -> Run:
    def expire(*_: object) -> None:
        raise TimeoutError

    signal.signal(signal.SIGALRM, expire)
    signal.alarm(PEER_SECONDS)
    start = time.perf_counter()
    try:
        answer = str(call())
    except (TimeoutError, ArithmeticError, ValueError):
        answer = None
    signal.alarm(0)
    return Run(answer, time.perf_counter() - start)


def with_mpmath(digits: str, count: int) -> Run:
    with mpmath.workdps(count):
        return limited(lambda: mpmath.identify(mpmath.mpf(digits), CONSTANTS))


def with_sympy(digits: str, count: int) -> Run:
    import sympy

    constants = [sympy.pi, sympy.E, sympy.log(2), sympy.zeta(3)]
    # Its default tolerance is that of a double, whatever the digits.
    tolerance = None if count <= 16 else 10.0 ** (3 - count)
    return limited(lambda: sympy.nsimplify(sympy.Float(digits, count), constants, tolerance))


def shares() -> None:
    heading("Closed forms named first", ["Program", "16 digits", "Median", "30 digits", "Median"])
    programs: dict[str, Callable[[str, int], Run]] = {
        "diophant": lambda digits, _: with_diophant(digits, "--with", ",".join(CONSTANTS)),
        "diophant, told no constants": lambda digits, _: with_diophant(digits),
        "mpmath `identify`": with_mpmath,
        "SymPy `nsimplify`": with_sympy,
    }
    forms = corpus()
    for name, program in programs.items():
        cells = [name]
        for count in (16, 30):
            runs = [program(mpmath.nstr(value(f), count, strip_zeros=False), count) for f in forms]
            named = sum(is_same(run.answer, form) for run, form in zip(runs, forms, strict=True))
            median = statistics.median(run.seconds for run in runs)
            cells += [f"{named / len(forms):.1%}", duration(median)]
        row(cells)


def false_alarms() -> None:
    heading("Random numbers that are named", ["Digits", "Tried", "`found`", "Median"])
    draw = random.Random(2027)
    for count in (8, 12, 16, 30):
        runs = []
        for _ in range(500):
            number = f"0.{draw.randrange(10 ** (count - 1), 10**count)}e{draw.randint(-1, 2)}"
            runs.append(single_run(["identify", number]))
        found = sum(run.answer["status"] == "found" for run in runs)
        row([count, len(runs), found, duration(statistics.median(run.seconds for run in runs))])
