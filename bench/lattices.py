"""Lattice reduction and shortest vectors, on the lattices of fplll's `latticegen`."""

import math
import statistics
import subprocess
from collections.abc import Callable
from functools import partial
from typing import Any

import flint
from harness import (
    Run,
    diophant,
    duration,
    fplll_rows,
    fplll_text,
    heading,
    pari,
    peak_megabytes,
    peer,
    process,
    race,
    require,
    row,
)

Rows = list[list[int]]

FAMILIES = [
    "r 60 2000",
    "r 100 1000",
    "q 80 40 200 p",
    "q 128 64 20 p",
    "u 100 200",
    "s 40 1000 800",
]


def generated(family: str, seed: int = 1) -> Rows:
    command = ["latticegen", "-randseed", str(seed), *family.split()]
    return fplll_rows(subprocess.run(command, capture_output=True, text=True, check=True).stdout)


def whole(rows: Any) -> Rows:
    return [[int(entry) for entry in vector] for vector in rows]


def is_reduced_basis(given: Rows, rows: Rows) -> bool:
    """Whether `rows` generate what `given` do, and are reduced. δ is a little under 0.99, because
    the peers test Lovász's condition in floats."""
    old, new = flint.fmpz_mat(given), flint.fmpz_mat(rows)
    gram, new_gram = old * old.transpose(), new * new.transpose()
    solution: Any = gram.solve(old * new.transpose())
    change, denominator = solution.numer_denom()
    if denominator != 1 or change.transpose() * old != new or abs(change.det()) != 1:
        return False
    with flint.ctx.workprec(8 * len(rows) + 2 * max(x.bit_length() for x in new_gram.entries())):
        along: list[list[Any]] = []
        for i in range(len(rows)):
            own: list[Any] = []
            mu: list[Any] = []
            for j in range(i):
                own.append(new_gram[i, j] - sum(map(lambda m, r: m * r, mu, along[j]), flint.arb()))
                mu.append(own[j] / along[j][j])
            own.append(new_gram[i, i] - sum(map(lambda m, r: m * r, mu, own), flint.arb()))
            along.append(own)
            if i and not own[i] > (0.985 - mu[-1] * mu[-1]) * along[i - 1][i - 1]:
                return False
    return True


def with_diophant(rows: Rows, *options: str, threads: int = 1) -> Run:
    run = diophant(["reduce", *options], fplll_text(rows), threads)
    return Run(whole(run.answer["basis"]), run.seconds)


def with_pari(rows: Rows) -> Run:
    def prepare() -> Callable[[], Any]:
        library = pari()
        entries = [entry for vector in rows for entry in vector]
        columns = library.matrix(len(rows), len(rows[0]), entries).mattranspose()
        return lambda: columns * library.qflll(columns)

    return peer(prepare, whole)


def with_flint(rows: Rows) -> Run:
    return peer(lambda: flint.fmpz_mat(rows).lll, lambda reduced: whole(reduced.tolist()))


def with_fplll(rows: Rows, *options: str) -> Run:
    run = process(["fplll", *options], fplll_text(rows))
    return Run(fplll_rows(run.answer), run.seconds)


def with_blaster(rows: Rows) -> Run:
    def prepare() -> Callable[[], Any]:
        import numpy
        from blaster.blaster import reduce

        # It wants the multiples of q first, and the vectors as columns.
        columns = numpy.array(rows[::-1], dtype=numpy.int64).T
        return lambda: reduce(columns.copy(), cores=1, use_seysen=True)

    return peer(prepare, lambda result: whole(result[1].T))


def speed() -> None:
    heading("LLL", ["`latticegen`", "diophant", "PARI", "FLINT", "fplll", "Ratio"])
    cases = [(f"`{family}`", generated(family)) for family in FAMILIES]
    cases.append(("`r 100 1000`, already reduced", with_fplll(cases[1][1]).answer))
    for name, rows in cases:
        ours, is_right = with_diophant(rows), partial(is_reduced_basis, rows)
        require(is_right(ours.answer), f"diophant on {name}")
        row(
            [
                name,
                *race(ours, [run(rows) for run in (with_pari, with_flint, with_fplll)], is_right),
            ]
        )


def large() -> None:
    columns = ["`latticegen`", "diophant", "BLASter", "Ratio", "Two threads", "Peak memory"]
    heading("LLL in high dimension", columns)
    for family in ["q 256 128 20 p", "q 400 200 20 p"]:
        rows = generated(family)
        ours, is_right = with_diophant(rows), partial(is_reduced_basis, rows)
        require(is_right(ours.answer), f"diophant on {family}")
        shared = duration(with_diophant(rows, threads=2).seconds)
        megabytes = peak_megabytes(["reduce"], fplll_text(rows))
        row(
            [
                f"`{family}`",
                *race(ours, [with_blaster(rows)], is_right),
                shared,
                f"{megabytes:.0f} MB",
            ]
        )


def squared(vector: list[int]) -> int:
    return sum(entry * entry for entry in vector)


def enumeration() -> None:
    heading("Shortest vector", ["`latticegen`", "diophant", "fplll", "Ratio", "Two threads"])
    rows = generated("r 45 450")
    ours, shared = (diophant(["shortest"], fplll_text(rows), threads) for threads in (1, 2))
    theirs = with_fplll(rows, "-a", "svp")
    require(squared(theirs.answer[0]) == int(ours.answer["norm_squared"]), "the norms differ")
    row(["`r 45 450`", *race(ours, [theirs], bool), duration(shared.seconds)])

    heading("BKZ-20, over 10 seeds", ["`latticegen`", "diophant", "fplll", "Ratio", "First vector"])
    times, lengths = [], []
    for seed in range(1, 11):
        rows = generated("q 100 50 20 p", seed)
        ours, theirs = (
            with_diophant(rows, "--block", "20"),
            with_fplll(rows, "-a", "bkz", "-b", "20"),
        )
        require(is_reduced_basis(rows, ours.answer), "diophant's BKZ")
        times.append((ours.seconds, theirs.seconds))
        lengths.append(math.sqrt(squared(ours.answer[0]) / squared(theirs.answer[0])))
    ours, theirs = (Run(True, statistics.mean(column)) for column in zip(*times, strict=True))
    length = f"{statistics.geometric_mean(lengths):.3f} of fplll's"
    row(["`q 100 50 20 p`", *race(ours, [theirs], bool), length])
