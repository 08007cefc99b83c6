"""Python's numbers and times as the text that the command line reads.

The types of numpy, pandas, mpmath and SymPy are known by what they can do, so none is imported.
"""

import datetime
import decimal
import math
import numbers
import operator
from decimal import Decimal
from typing import Any

from . import _native

# The digits of a SymPy expression that is no formula of ours.
SYMPY_DIGITS = 300


def _whole(value: int) -> str:
    # `str` refuses long integers.
    return str(value) if value.bit_length() < 2000 else str(Decimal(value))


def _context(digits: int) -> decimal.Context:
    return decimal.Context(prec=digits, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)


def _binary(parts: tuple[int, int, int, int], precision: int, is_exact: bool) -> str:
    """An mpmath or SymPy float, from its sign, mantissa, exponent and length."""
    sign, mantissa, exponent, length = parts
    if not mantissa:
        return "nan" if exponent else "0"
    precision = max(precision, length)
    digits = int(precision * math.log10(2))
    power = _context(digits + 12).power(2, exponent)
    value = _context(digits if is_exact else digits + 3).multiply(int(mantissa), power)
    text = f"{'-' * sign}{value:e}"
    return (
        text if is_exact else f"{text}~{_context(2).power(2, exponent + length - precision + 1):e}"
    )


def _float(digits: str, last_bit: float, is_exact: bool) -> str:
    # The shortest digits may be half a bit from the float, and that half a bit from the truth.
    if is_exact or digits in ("0.0", "-0.0") or not math.isfinite(last_bit):
        return digits if digits.strip("-0.") else "0"
    return f"{digits}~{2 * last_bit:.1e}"


def _complex(real: str, imaginary: str) -> str:
    if imaginary == "0":
        return real
    return f"{real}{'' if imaginary.startswith('-') else '+'}{imaginary}i"


def _sympy(value: Any, is_exact: bool) -> str:
    if not value.is_number:
        raise TypeError(f"`{value}` is no number; substitute values for its symbols")
    floats = [atom._prec for atom in value.atoms() if atom.is_Float]
    if not floats and _native.is_number(text := str(value)):
        return text
    digits = int(min(floats) * math.log10(2)) - 1 if floats else SYMPY_DIGITS
    parts = value.evalf(max(digits, 1)).as_real_imag()
    if not all(part.is_Float or part == 0 for part in parts):
        return str(value)
    return _complex(*(number(part, is_exact) for part in parts))


def number(value: Any, is_exact: bool = False) -> str:
    """A float is good to its last bit, or if it `is_exact`, is the decimal that it prints as."""
    if isinstance(value, str):
        return str(value)
    if isinstance(value, float):
        return _float(float.__repr__(value), math.ulp(value), is_exact)
    if not isinstance(value, bool):
        if type(value) is int:
            return _whole(value)
        if isinstance(value, Decimal):
            return str(value)
        if hasattr(value, "is_Rational"):
            if value.is_Rational:
                return f"{_whole(int(value.p))}/{_whole(int(value.q))}".removesuffix("/1")
            if value.is_Float:
                return _binary(value._mpf_, value._prec, is_exact)
            return _sympy(value, is_exact)
        if hasattr(value, "_mpf_") and hasattr(value, "context"):
            return _binary(value._mpf_, value.context.prec, is_exact)
        kind = getattr(getattr(value, "dtype", None), "kind", None)
        if kind and getattr(value, "ndim", 1) == 0:
            value = value[()]
            if kind == "f":
                import numpy

                return _float(str(value), float(numpy.spacing(abs(value))), is_exact)
        if isinstance(value, numbers.Integral) and kind != "m":
            return _whole(operator.index(value))
        if isinstance(value, numbers.Rational) and kind != "m":
            return f"{_whole(int(value.numerator))}/{_whole(int(value.denominator))}"
        if isinstance(value, complex) or hasattr(value, "_mpc_") or kind == "c":
            return _complex(number(value.real, is_exact), number(value.imag, is_exact))
    raise TypeError(
        f"a {type(value).__name__} is no number; give an int, float, Fraction, Decimal, "
        'or a str such as "sqrt(2)"'
    )


def _seconds(value: Any) -> str | None:
    """Of a length of time."""
    if isinstance(value, datetime.timedelta):
        whole = datetime.timedelta(value.days, value.seconds, value.microseconds)
        nanoseconds = 1000 * (whole // datetime.timedelta.resolution)
        nanoseconds += getattr(value, "nanoseconds", 0)
    elif type(value).__name__ == "timedelta64":
        if str(value) == "NaT":
            return "NaT"
        nanoseconds = int(value.astype("timedelta64[ns]").astype("int64"))
    else:
        return None
    return f"{Decimal(nanoseconds).scaleb(-9, _context(40)).normalize(_context(40)):f}"


def exact(value: Any) -> str:
    """A limit, a target or a length of time."""
    seconds = None if type(value) in (int, str) else _seconds(value)
    return number(value, True) if seconds is None else f"{seconds}s"


def cell(value: Any) -> str:
    """An entry of a table of events: a time, a date or a label."""
    if type(value) is float:
        return repr(value)
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return "nan"
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, str):
        return '"' + " ".join(value.replace('"', "'").split()) + '"'
    if type(value).__name__ in ("bool", "bool_", "datetime64"):
        return str(value)
    return _seconds(value) or number(value, True)
