import math

import mpmath
import pytest
from diophant.compat import algdep, findpoly, lindep, pslq
from mpmath import mp


def same_up_to_sign(ours, theirs):
    return ours in (theirs, theirs and [-entry for entry in theirs])


@pytest.mark.parametrize("digits", [15, 50])
def test_pslq_and_findpoly_agree_with_mpmath(digits):
    with mp.workdps(digits):
        for values, options in [
            ([mp.pi / 4, mp.acot(5), mp.acot(239)], {}),
            ([mp.log(2), mp.log(3), mp.log(72)], {"maxcoeff": 10, "maxsteps": 1000}),
            ([-1, mp.pi], {"tol": 0.01}),
            ([-1, mp.pi], {"tol": 0.001}),
            ([-1, mp.pi], {}),
            ([1, mp.mpf(1234) / 7], {}),
        ]:
            assert same_up_to_sign(pslq(values, **options), mpmath.pslq(values, **options))
        for x, degree, options in [
            (mp.mpf(7) / 10, 1, {}),
            (mp.phi, 5, {}),
            (mp.sqrt(2) + mp.sqrt(3), 4, {}),
            (mp.pi, 2, {}),
            (mp.mpf("1.41421356"), 2, {"tol": 1e-7}),
        ]:
            ours, theirs = findpoly(x, degree, **options), mpmath.findpoly(x, degree, **options)
            assert same_up_to_sign(ours, theirs)


def test_lindep_and_algdep_have_the_shapes_of_pari():
    assert lindep([math.log(2), math.log(3), math.log(12)]) == [2, 1, -1]
    polynomial = algdep(2**0.5 + 3**0.5, 6)
    assert (str(polynomial), polynomial.Vec()) == ("x^4 - 10*x^2 + 1", [1, 0, -10, 0, 1])
    assert (polynomial.poldegree(), polynomial(2)) == (4, -23)
    assert algdep("1.41421356237999999", 2, 11).Vecrev() == [-2, 0, 1]


def test_an_answer_by_chance_comes_with_a_warning():
    with pytest.warns(RuntimeWarning, match="chance"):
        assert abs(algdep(math.pi, 3)(math.pi)) < 1e-6
    with pytest.warns(RuntimeWarning, match="chance"):
        a, b, c = lindep([1, math.pi, math.e])
    assert abs(a + b * math.pi + c * math.e) < 1e-6
