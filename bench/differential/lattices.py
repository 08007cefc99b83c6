"""Hard lattices, and the checks of the commands that take them."""

import subprocess
from fractions import Fraction
from typing import Any

import flint
from harness import fplll_rows, fplll_text
from lattices import Rows, squared, whole

from .trial import Trial, expect, pari


def hard_lattice(trial: Trial, size: int, most_bits: int) -> Rows:
    dice, bits = trial.dice, trial.bits(most_bits)
    width = size + dice.choice([0, 0, 1, 4])

    def filled(length: int) -> Rows:
        return [[trial.integer(length) for _ in range(width)] for _ in range(size)]

    shape = dice.choice(["plain", "mixed", "columns", "rows", "near", "ties", "knapsack", "steep"])
    rows = filled(3 if shape in ("columns", "rows", "near") else bits)
    shifts = [dice.randint(0, bits) for _ in range(width)]
    common = [trial.integer(bits) for _ in range(width)]
    for i, vector in enumerate(rows):
        factor = trial.integer(8)
        for j, entry in enumerate(vector):
            vector[j] = {
                "plain": entry,
                "mixed": entry >> dice.choice([0, bits // 2, bits]),
                "columns": entry << shifts[j],
                "rows": entry << shifts[i],
                "near": entry + factor * common[j],
                # The root lattice A, scaled up and shaken: many vectors nearly tie.
                "ties": (((i == j) - (i + 1 == j)) << bits) + dice.randint(-1, 1) * (factor % 2),
                "knapsack": entry if j == width - 1 else int(i == j),
                "steep": (j < i) * entry + ((i == j) << (bits * (size - i) // size)),
            }[shape]
    for _ in range(dice.choice([0, size, 5 * size]) * (size > 1)):
        (i, j), factor = dice.sample(range(size), 2), trial.integer(trial.bits(20))
        rows[i] = [x + factor * y for x, y in zip(rows[i], rows[j], strict=True)]
    return rows


def hermite(rows: Rows) -> Rows:
    return [vector for vector in whole(flint.fmpz_mat(rows).hnf().tolist()) if any(vector)]


def times(left: Any, right: Rows) -> Rows:
    return whole((flint.fmpz_mat(whole(left)) * flint.fmpz_mat(right)).tolist())


def is_reduced(rows: Rows) -> bool:
    """(0.99, 0.51)-reduced, by the fraction-free elimination of the Gram matrix."""
    basis = flint.fmpz_mat(rows)
    minors, before = (basis * basis.transpose()).tolist(), 1
    for k, pivot_row in enumerate(minors):
        pivot = pivot_row[k]
        if pivot <= 0 or any(100 * abs(x) > 51 * pivot for x in pivot_row[k + 1 :]):
            return False
        for i in range(k + 1, len(rows)):
            for j in range(i, len(rows)):
                minors[i][j] = (pivot * minors[i][j] - pivot_row[i] * pivot_row[j]) // before
        if k + 1 < len(rows):
            swapped = before * minors[k + 1][k + 1] + pivot_row[k + 1] ** 2
            if 100 * swapped < 99 * pivot**2:
                return False
        before = pivot
    return True


def reduced(trial: Trial) -> None:
    size = trial.bits(32)
    rows = hard_lattice(trial, size, 12000 // size**2 + 60)
    for _ in range(trial.dice.choice([0, 0, 1, 5])):
        extra = times([[trial.integer(trial.bits(10)) // 3 for _ in rows]], rows)[0]
        rows.insert(trial.dice.randint(0, len(rows)), extra)
    method = trial.dice.choice(["lll", "lll", "lll", "bkz", "hkz"]) if size < 20 else "lll"
    answer = trial.ask("reduce", "--transform", "--method", method, text=fplll_text(rows))
    basis, relations = whole(answer["basis"]), whole(answer["kernel"])
    expect(len(basis) == flint.fmpz_mat(rows).rank(), "the rank is wrong")
    change = whole(answer["transform"]) + relations
    zeros = [[0] * len(rows[0])] * len(relations)
    expect(times(change, rows) == basis + zeros, "the transform does not give the basis")
    expect(abs(flint.fmpz_mat(change).det()) == 1, "the transform is not unimodular")
    expect(not basis or hermite(basis) == hermite(rows), "the lattice is another")
    expect(not basis or is_reduced(basis), "the basis is not reduced")


def with_fplll(action: str, text: str) -> list[int] | None:
    """Its answer, unless it gives up. It may be a little too long where vectors nearly tie."""
    try:
        command = ["fplll", "-a", action]
        done = subprocess.run(command, input=text, capture_output=True, text=True, timeout=2)
    except subprocess.TimeoutExpired:
        return None
    return fplll_rows(done.stdout)[0] if done.returncode == 0 else None


def independent(trial: Trial) -> tuple[Rows, str]:
    """A hard basis, and FLINT's reduction of it for fplll to start from."""
    while True:
        rows = hard_lattice(trial, trial.bits(18) + 1, 300)
        if flint.fmpz_mat(rows).rank() == len(rows):
            return rows, fplll_text(whole(flint.fmpz_mat(rows).lll().tolist()))


def shortest(trial: Trial) -> None:
    rows, easy = independent(trial)
    answer = trial.ask("shortest", text=fplll_text(rows))
    vector = whole([answer["vector"]])[0]
    expect(times([answer["coefficients"]], rows) == [vector], "it is not in the lattice")
    expect(0 < squared(vector) == int(answer["norm_squared"]), "its norm is wrong")
    theirs = with_fplll("svp", easy) or fplll_rows(easy)[0]
    expect(squared(vector) <= squared(theirs), "fplll has a shorter one")


def closest(trial: Trial) -> None:
    rows, easy = independent(trial)
    # Near a point of half the lattice, so that at least two vectors nearly tie.
    double = times([[trial.integer(6) for _ in rows]], rows)[0]
    noise = trial.dice.choice([0, 1, trial.bits(300)])
    target = [entry // 2 + trial.integer(noise) for entry in double]
    target_text = fplll_text([target])[1:-2]
    answer = trial.ask("closest", text=fplll_text(rows) + target_text)
    vector = whole([answer["vector"]])[0]

    def distance(point: list[int]) -> int:
        return squared([x - y for x, y in zip(point, target, strict=True)])

    expect(times([answer["coefficients"]], rows) == [vector], "it is not in the lattice")
    expect(distance(vector) == Fraction(answer["distance_squared"]), "its distance is wrong")
    theirs = with_fplll("cvp", easy + target_text) or [0] * len(target)
    expect(distance(vector) <= distance(theirs), "fplll has a closer one")


def form(trial: Trial) -> None:
    a, b = abs(trial.integer(trial.bits(2000))) + 1, trial.integer(trial.bits(2000))
    b = trial.dice.choice([b, a, -a, b * a])
    c = max(b * b // (4 * a) + trial.bits(1000), trial.dice.choice([0, a]))
    theirs = pari().qfbred(pari().Qfb(a, b, c))
    ours = whole([trial.ask("form", a, b, c)["form"]])[0]
    expect(ours == [int(x) for x in pari().Vec(theirs)[:3]], "PARI has another form")


def kernel(trial: Trial) -> None:
    rows = hard_lattice(trial, trial.bits(14) + 1, 400)
    rows = rows[: trial.dice.randint(1, len(rows))]
    answer = trial.ask("relation", "--all", "--matrix", "-", text=fplll_text(rows))
    entries = [entry for vector in rows for entry in vector]
    theirs = whole(pari().matkerint(pari().matrix(len(rows), len(rows[0]), entries)))
    ours = whole(answer["relations"])
    expect(answer["status"] == ("found" if theirs else "none"), f"it says {answer['status']}")
    expect(not theirs or hermite(ours) == hermite(theirs), "PARI has another kernel")
