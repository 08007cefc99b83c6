import datetime
import inspect
import json
import math
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
import time
from decimal import Decimal
from fractions import Fraction

import diophant
import mpmath
import numpy
import pandas
import pytest
import sympy
from diophant import results

CYCLES = [0, 3, 7, 11, 18, 29, 30, 47, 52, 80]
TIMES = [0.5 + 2.5 * n + 0.002 * (n % 3) for n in CYCLES]
CALLS = {
    "identify": lambda: diophant.identify(math.pi**2 / 6),
    "relation": lambda: diophant.relation("log(2)", "log(8)"),
    "minpoly": lambda: diophant.minpoly(2**0.5),
    "cf": lambda: diophant.cf("sqrt(7)", convergents=True),
    "fraction": lambda: diophant.fraction(math.pi, max_den=100),
    "farey": lambda: diophant.farey(3),
    "approx": lambda: diophant.approx(["pi", "e"], max_den=10**6),
    "denominator": lambda: diophant.denominator("54%", "69%", "85%"),
    "gcd": lambda: diophant.gcd(12, 18),
    "reduce": lambda: diophant.reduce([[1, 0], [7, 1]], transform=True),
    "shortest": lambda: diophant.shortest([[90, 123], [56, 76]]),
    "closest": lambda: diophant.closest([[2, 0], [1, 3]], [8, 7.6]),
    "form": lambda: diophant.form(7, 25, 23),
    "intercept": lambda: diophant.intercept((10, 4, 1), "9:3:7"),
    "probability": lambda: diophant.probability([(37, 3), (23, 2)], by=100),
    "period": lambda: diophant.period(TIMES),
}


def command_line(*words):
    command = [sys.executable, "-m", "diophant", *words]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_every_command_is_a_function_and_every_flag_a_keyword():
    listed = command_line("--help").stdout.split("Commands:")[1].split("\n\n")[0]
    commands = set(re.findall(r"^  (\w+)", listed, re.M)) - {"help", "man", "completions"}
    assert commands == set(CALLS)
    for name in commands:
        flags = re.findall(r"^ +--([\w-]+)", command_line(name, "-h").stdout, re.M)
        keywords = {it.rstrip("_") for it in inspect.signature(getattr(diophant, name)).parameters}
        assert {flag.replace("-", "_") for flag in flags} - {"json"} <= keywords, name


@pytest.mark.parametrize("name", CALLS)
def test_a_result_has_its_declared_keys_and_pickles(name):
    result = CALLS[name]()
    declared = {key for kind in type(result).__mro__ for key in inspect.get_annotations(kind)}
    assert result and set(vars(result)) == declared - {"gram", "groups"}
    copy = pickle.loads(pickle.dumps(result))
    assert (copy, repr(copy), copy.svg()) == (result, repr(result), result.svg())
    is_drawn = name in ("approx", "intercept", "probability", "period")
    assert ("<svg" in (result._repr_svg_() or "")) == is_drawn


def test_exact_values_are_ints_and_fractions():
    assert CALLS["fraction"]().fraction == Fraction(311, 99)
    assert CALLS["farey"]().fractions == [0, Fraction(1, 3), Fraction(1, 2), Fraction(2, 3), 1]
    assert CALLS["closest"]().vector == [8, 6]
    assert CALLS["probability"]().probability == Fraction(22, 37)
    assert CALLS["intercept"]().intercepts == [results.Record(start=25, end=25, pulses=[2, 2])]
    assert diophant.identify(7.0).forms[0].expression == "7"
    huge = -(7**20000)
    assert diophant.minpoly(Fraction(huge, 3)).coefficients == [-huge, 3]
    assert diophant.fraction(between=(-0.62, -0.61)).fraction == Fraction(-8, 13)


def test_the_text_and_the_errors_are_those_of_the_command_line():
    assert f"{diophant.cf('-415/93')}\n" == command_line("cf", "-415/93").stdout
    assert json.loads(command_line("1.7320508075688772", "--json").stdout)["status"] == "found"
    for call, words in [
        (lambda: diophant.relation(1, "1/0"), ["relation", "1", "1/0"]),
        (lambda: diophant.cf("pi", terms=0), ["cf", "pi", "--terms", "0"]),
        (lambda: diophant.minpoly(math.nan), ["minpoly", "nan"]),
    ]:
        with pytest.raises(ValueError) as error:
            call()
        assert f"error: {error.value}\n" in command_line(*words).stderr
    for call, message in [
        (lambda: diophant.relation([1, None]), "number 2: a NoneType is no number"),
        (lambda: diophant.reduce([[1, 2], [3, {}]]), "row 2: entry 2"),
        (lambda: diophant.minpoly(sympy.Symbol("x")), "symbols"),
        (lambda: diophant.cf(1, terms=object()), "terms: "),
    ]:
        with pytest.raises(TypeError, match=message):
            call()


def test_every_kind_of_number_is_as_good_as_its_digits():
    with mpmath.workdps(60):
        many, root = diophant.cf(mpmath.sqrt(2)), diophant.minpoly(mpmath.expjpi(0.25))
        assert 75 < len(many.terms) < 82 and root.coefficients == [1, 0, 0, 0, 1]
    for value, least, most in [
        (2**0.5, 19, 22),
        (numpy.sqrt(2.0), 19, 22),
        (numpy.array(2**0.5), 19, 22),
        (numpy.sqrt(numpy.float32(2)), 7, 10),
        (Decimal(2).sqrt(), 33, 37),
        (sympy.sqrt(2).evalf(40), 50, 55),
    ]:
        terms = diophant.cf(value).terms
        assert least <= len(terms) <= most and set(terms[1:]) == {2}, value
    assert diophant.cf(3.245, exact=True).terms == [3, 4, 12, 4]
    assert diophant.fraction(0.1 + 0.2).fraction == Fraction(3, 10)
    assert diophant.minpoly(sympy.GoldenRatio + sympy.I).exact
    assert diophant.minpoly(complex(0.5, -(7**0.5) / 2)).coefficients == [2, -1, 1]
    assert diophant.minpoly(sympy.CRootOf("x**5 - x - 1", 0)).polynomial == "x^5 - x - 1"
    assert diophant.relation(numpy.log([2, 3, 12])).relations == [[2, 1, -1]]
    assert diophant.relation(numpy.int8(2), sympy.Rational(1, 3)).relations == [[1, -6]]
    assert repr(diophant.relation({"a": 1.5, "b": 0.25})).startswith("a - 6*b = 0")
    assert repr(diophant.relation(1.5e-20, 0.25e-20)).startswith("x1 - 6*x2 = 0")


def test_every_kind_of_matrix_is_read_exactly():
    rows = [[0.1, 0.0], [7.0, 0.25]]
    kinds = [numpy.array, pandas.DataFrame, sympy.Matrix, mpmath.matrix, json.dumps, list]
    for kind in kinds:
        assert diophant.shortest(kind(rows)).norm_squared == Fraction(1, 100), kind
    assert diophant.relation(matrix=[[1, 1, 1], [1, 2, 4]]).relations == [[2, -3, 1]]


def test_every_kind_of_time_gives_the_same_cycles(tmp_path):
    start = datetime.datetime(2024, 2, 29, 23, 59)
    dates = [start + datetime.timedelta(seconds=seconds) for seconds in TIMES]
    (tmp_path / "times.txt").write_text("\n".join(map(str, TIMES)))
    column = pandas.Series(dates)
    for events in [
        numpy.array(TIMES),
        tmp_path / "times.txt",
        dates,
        numpy.array(dates, "datetime64[ns]"),
        column.dt.tz_localize("Europe/Paris"),
        column - start,
        pandas.DataFrame({"note": [{"a": 1}] * 10, "time": column}),
    ]:
        found = diophant.period(events)
        assert found.indices == CYCLES and abs(found.period - Fraction(5, 2)) < 1e-4, events
    assert diophant.period(dates, min=datetime.timedelta(seconds=1)).range[0] == 1
    with pytest.warns(UserWarning, match="line 11: no time"):
        assert diophant.period([*TIMES, math.nan, 100.0], error_column=[0.002] * 12).outliers == [
            12
        ]


def test_a_table_is_filtered_and_grouped():
    table = pandas.DataFrame(
        {"star": ["#1"] * 10 + ["2"] * 10, "t": TIMES + [3 * t for t in TIMES]}
    )
    groups = diophant.period(table, group="star").groups
    assert [(it.group, round(float(it.period), 2)) for it in groups] == [("#1", 2.5), ("2", 7.5)]
    assert diophant.period(table, where={"star": 2}).period == groups[1].period


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a signal")
@pytest.mark.parametrize(
    "call",
    [
        lambda: diophant.minpoly("pi", 40, max_coeff="10^100000"),
        lambda: diophant.period({"t": TIMES * 20000}, group=numpy.arange(200000) // 10),
    ],
)
def test_a_long_call_lets_other_threads_run_and_stops_on_ctrl_c(call):
    def interrupt():
        time.sleep(2)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        call()
