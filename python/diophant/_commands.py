"""One function for each command, and one keyword for each flag.

`diophant COMMAND --help` describes the flags.
"""

import os
import warnings
from collections.abc import Iterable, Mapping
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any, SupportsComplex, SupportsFloat, TypeVar

from . import _calls, _native, results

#: Also the numbers of numpy, mpmath and SymPy, and a `timedelta` where a time is wanted.
Number = (
    int | str | float | complex | Fraction | Decimal | timedelta | SupportsFloat | SupportsComplex
)
Numbers = Number | Iterable[Number] | Mapping[str, Number]
Path = str | os.PathLike[str]
#: Rows, an array, a path, or the text of a file.
Matrix = Path | Iterable[Iterable[Number]]
_Result = TypeVar("_Result", bound=results.Result)


def _run(kind: type[_Result], command: str, subject: Any, options: dict[str, Any]) -> _Result:
    """`options` are a function's local variables, of which the positional ones are the subject."""
    for name in ("x", "order", "numbers", "rows", "trains", "events", "a", "b", "c"):
        options.pop(name, None)
    answer = _native.run(*_calls.prepare(command, subject, options))
    for note in answer.notes:
        warnings.warn(note, stacklevel=3)
    return kind(answer.fields(results.Record), answer)


def identify(
    x: Number | None = None,
    *,
    with_: Any = None,
    latex: bool = False,
    file: Path | None = None,
    exact: bool = False,
    digits: Number | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> results.Identification:
    """Closed forms for a number, the most plausible first. `with_` lists constants of your own."""
    return _run(results.Identification, "identify", x, locals())


def relation(
    *numbers: Numbers,
    max_coeff: Number | None = None,
    all: bool = False,
    matrix: Matrix | None = None,
    columns: bool = False,
    method: str | None = None,
    file: Path | None = None,
    exact: bool = False,
    digits: Number | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> results.Relations:
    """Integers m with m·x = 0. A dict names the numbers; `matrix` holds several equations."""
    return _run(results.Relations, "relation", _calls.gathered(numbers), locals())


def minpoly(
    x: Number | None = None,
    degree: Number | None = None,
    *,
    max_coeff: Number | None = None,
    file: Path | None = None,
    exact: bool = False,
    digits: Number | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> results.MinimalPolynomial:
    """The minimal polynomial of a real or complex number, constant term first."""
    return _run(results.MinimalPolynomial, "minpoly", x, locals())


def cf(
    x: Number | None = None,
    *,
    terms: Number | None = None,
    kind: str | None = None,
    convergents: bool = False,
    intermediate: bool = False,
    file: Path | None = None,
    exact: bool = False,
    digits: Number | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> results.ContinuedFraction:
    """The continued fraction, as far as the input determines it."""
    return _run(results.ContinuedFraction, "cf", x, locals())


def fraction(
    x: Number | None = None,
    *,
    max_den: Number | None = None,
    max_num: Number | None = None,
    max_part: Number | None = None,
    within: Number | None = None,
    between: Iterable[Any] | None = None,
    strict: bool = False,
    side: str | None = None,
    all: bool = False,
    sense: str | None = None,
    file: Path | None = None,
    exact: bool = False,
    digits: Number | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> results.BestFraction:
    """The closest fraction within the limits, or the simplest that fits."""
    return _run(results.BestFraction, "fraction", x, locals())


def farey(
    order: Number,
    *,
    around: Number | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> results.Farey:
    """The Farey series of an order, or the two neighbours of a number in it."""
    return _run(results.Farey, "farey", order, locals())


def approx(
    *numbers: Numbers,
    max_den: Number | None = None,
    within: Number | None = None,
    all: bool = False,
    target: Any = None,
    norm: str | None = None,
    method: str | None = None,
    speed: Number | None = None,
    matrix: Matrix | None = None,
    columns: bool = False,
    plot: Path | None = None,
    file: Path | None = None,
    exact: bool = False,
    digits: Number | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> results.Approximations:
    """Whole q that take all the numbers near integers at once."""
    return _run(results.Approximations, "approx", _calls.gathered(numbers), locals())


def denominator(
    *numbers: Numbers,
    file: Path | None = None,
    exact: bool = False,
    digits: Number | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> results.CommonDenominator:
    """The least common denominator behind rounded values. Give them as text, as in "0.54"."""
    return _run(results.CommonDenominator, "denominator", _calls.gathered(numbers), locals())


def gcd(
    *numbers: Numbers,
    min: Number | None = None,
    file: Path | None = None,
    exact: bool = False,
    digits: Number | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> results.Gcd:
    """The largest unit of which every measurement is nearly a whole multiple."""
    return _run(results.Gcd, "gcd", _calls.gathered(numbers), locals())


def reduce(
    rows: Matrix,
    *,
    method: str | None = None,
    delta: Number | None = None,
    eta: Number | None = None,
    block: Number | None = None,
    t_squared: Number | None = None,
    norm: str | None = None,
    gram: bool = False,
    transform: bool = False,
    columns: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> results.Reduction:
    """A reduced basis of the lattice that the rows generate."""
    return _run(results.Reduction, "reduce", rows, locals())


def shortest(
    rows: Matrix,
    *,
    all: bool = False,
    radius: Number | None = None,
    columns: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> results.Shortest:
    """A shortest non-zero vector of a lattice; all of them; all within a radius."""
    return _run(results.Shortest, "shortest", rows, locals())


def closest(
    rows: Matrix,
    target: Any = None,
    *,
    all: bool = False,
    radius: Number | None = None,
    columns: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> results.Closest:
    """The vector of a lattice that is closest to a target."""
    return _run(results.Closest, "closest", rows, locals())


def form(
    a: Number, b: Number, c: Number, *, time_limit: float | None = None, threads: int | None = None
) -> results.ReducedForm:
    """The reduced form that is properly equivalent to a·x² + b·xy + c·y²."""
    return _run(results.ReducedForm, "form", (a, b, c), locals())


def intercept(
    *trains: Any,
    train: Iterable[Any] | None = None,
    min_overlap: Number | None = None,
    after: Number | None = None,
    until: Number | None = None,
    count: Number | None = None,
    plot: Path | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> results.Intercepts:
    """When trains coincide. Each is "period:width:start", or a tuple of those."""
    return _run(results.Intercepts, "intercept", _calls.trains(trains), locals())


def probability(
    *trains: Any,
    train: Iterable[Any] | None = None,
    min_overlap: Number | None = None,
    by: Number | None = None,
    pulses: Number | None = None,
    plot: Path | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> results.Probability:
    """The chance that trains of unknown phases coincide. A period may be a pair: a range."""
    return _run(results.Probability, "probability", _calls.trains(trains), locals())


def period(
    events: Any,
    *,
    column: str | int | None = None,
    error_column: Any = None,
    index_column: Any = None,
    where: Mapping[str, Any] | str | None = None,
    group: Any = None,
    unit: str | None = None,
    min: Number | None = None,
    max: Number | None = None,
    sigma: Number | None = None,
    seen: Number | None = None,
    method: str | None = None,
    drift: bool = False,
    predict: Number | None = None,
    csv: Path | None = None,
    plot: Path | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> results.Period:
    """The period behind event times: a path, a list or array, a dict of columns or a DataFrame.

    A column is a name, a number from 1, or, unless the events are a file, its values.
    """
    return _run(results.Period, "period", events, locals())
