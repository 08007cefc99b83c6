"""What the functions return: the keys of the command line's JSON, as attributes."""

from fractions import Fraction
from types import SimpleNamespace
from typing import Any, Literal, NamedTuple, Protocol

#: A whole number is always an `int`.
Exact = int | Fraction
#: An estimate is a `float` unless it is beyond their range.
Size = float | Fraction


class Record(SimpleNamespace):
    """An object in the JSON. Its keys are attributes, and work in brackets too."""

    def __getitem__(self, key: str) -> Any:
        return vars(self)[key]


class _Forms(Protocol):
    def text(self) -> str: ...
    def picture(self) -> str | None: ...


class _Kept(NamedTuple):
    """The forms of a result that has been pickled."""

    lines: str
    svg: str | None

    def text(self) -> str:
        return self.lines

    def picture(self) -> str | None:
        return self.svg


class Result:
    """It prints as the command line does, and is true if its status is found."""

    __slots__ = ("__dict__", "_forms")
    status: Literal["found", "none", "undecided", "ambiguous"]

    def __init__(self, fields: dict[str, Any], forms: _Forms) -> None:
        self.__dict__, self._forms = fields, forms

    def __getitem__(self, key: str) -> Any:
        return vars(self)[key]

    def __bool__(self) -> bool:
        return self.status == "found"

    def __eq__(self, other: object) -> bool:
        return type(self) is type(other) and vars(self) == vars(other)

    def __repr__(self) -> str:
        return self._forms.text()

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (vars(self), _Kept(repr(self), self.svg()))

    def svg(self) -> str | None:
        """The picture that `plot` would write, if the command has one."""
        return self._forms.picture()

    def _repr_html_(self) -> str | None:
        """A notebook shows the picture under the text."""
        import html

        picture = self.svg()
        return picture and f"<pre>{html.escape(repr(self))}</pre>{picture}"

    def _repr_svg_(self) -> str | None:
        return self.svg()


class _Searched(Result):
    bound: int
    spare_digits: float | None
    exact: bool
    matched_digits: int | None
    wrong_digits: int
    digits_needed: int | None
    stopped: str
    taken_as_exact: list[int]


class Identification(Result):
    """Of `identify`."""

    forms: list[Record]
    stopped: str
    taken_as_exact: list[int]


class Relations(_Searched):
    """Of `relation`."""

    relations: list[list[int]]
    guess: list[int] | None
    nearby: Record | None


class MinimalPolynomial(_Searched):
    """Of `minpoly`."""

    coefficients: list[int]
    polynomial: str | None
    guess: list[int] | None
    max_degree: int
    bounds: list[Record]


class ContinuedFraction(Result):
    """Of `cf`."""

    terms: list[int]
    stopped: str
    convergents: list[Exact] | None
    intermediate: list[Exact] | None
    period: list[int] | None
    period_start: int | None
    remainder: list[float] | None
    lookalike: Exact | None


class BestFraction(Result):
    """Of `fraction`."""

    fraction: Exact | None
    error: Size | None
    fractions: list[Exact]
    errors: list[Size]
    max_den: int | None
    lookalike: Exact | None


class Farey(Result):
    """Of `farey`."""

    fractions: list[Exact]
    member: Exact | None
    lookalike: Exact | None


class Approximations(Result):
    """Of `approx`."""

    approximations: list[Record]
    complete: bool
    stopped: str
    max_den: int
    certificate: Record | None
    cost: Record | None
    taken_as_exact: list[int]


class CommonDenominator(Result):
    """Of `denominator`."""

    denominator: int | None
    numerators: list[int]
    chance: Size | None
    bound: int
    taken_as_exact: list[int]


class Gcd(Result):
    """Of `gcd`."""

    gcd: Exact | None
    gcd_error: float | None
    multiples: list[int]
    outliers: list[int]
    false_alarm: float | None
    candidates: list[Record]


class Reduction(Result):
    """Of `reduce`. With `gram` it has that key in place of `basis`."""

    basis: list[list[Exact]]
    gram: list[list[Exact]]
    transform: list[list[int]] | None
    kernel: list[list[int]] | None
    steps: int | None
    cost: Record | None


class Shortest(Result):
    """Of `shortest`."""

    vector: list[Exact] | None
    coefficients: list[int] | None
    norm_squared: Exact | None
    vectors: list[list[Exact]]
    bound_squared: Exact | None
    cost: Record | None


class Closest(Result):
    """Of `closest`."""

    vector: list[Exact] | None
    coefficients: list[int] | None
    distance_squared: Exact | None
    vectors: list[list[Exact]]
    bound_squared: Exact | None
    cost: Record | None


class ReducedForm(Result):
    """Of `form`."""

    form: list[Exact]
    transform: list[list[int]]
    discriminant: Exact


class Intercepts(Result):
    """Of `intercept`."""

    intercepts: list[Record]
    stopped: str
    reason: str | None
    searched_to: Exact | None
    cost: Record | None


class Probability(Result):
    """Of `probability`."""

    probability: Size | None
    error: float | None
    mean_time: Size | None
    mean_time_error: float | None
    certain_by: Exact | None
    mean_pulses: Size | None
    certain_by_pulses: int | None
    ceiling: Exact | None
    self_smith: float | None
    best_period: Record | None
    avoid: list[Record]
    reason: str | None


class Period(Result):
    """Of `period`. With `group` it has only `status` and `groups`."""

    period: Exact | None
    period_error: float | None
    epoch: Exact | None
    epoch_error: float | None
    scatter: float | None
    indices: list[int]
    residuals: list[float]
    outliers: list[int]
    false_alarm: float | None
    candidates: list[Record]
    drift: Record | None
    predictions: list[Record]
    range: list[float] | None
    grid: float | None
    groups: list[Record]
