"""Finds the integers behind real numbers.

>>> import diophant
>>> diophant.minpoly(2**0.5 + 3**0.5).coefficients
[1, 0, -10, 0, 1]
"""

from . import batch, compat, results
from ._commands import (
    approx,
    cf,
    closest,
    denominator,
    farey,
    form,
    fraction,
    gcd,
    identify,
    intercept,
    minpoly,
    period,
    probability,
    reduce,
    relation,
    shortest,
)
from ._native import VERSION as __version__

__all__ = [
    "__version__",
    "approx",
    "batch",
    "cf",
    "closest",
    "compat",
    "denominator",
    "farey",
    "form",
    "fraction",
    "gcd",
    "identify",
    "intercept",
    "minpoly",
    "period",
    "probability",
    "reduce",
    "relation",
    "results",
    "shortest",
]
