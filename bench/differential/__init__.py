"""A long run of seeded, hard cases, in which every answer is checked against a peer."""

import random
import time
from collections import Counter

from harness import heading, row

from . import lattices, numbers
from .trial import Check, Trial, WrongAnswerError

KINDS: dict[str, tuple[Check, str]] = {
    "reduce": (lattices.reduced, "FLINT's Hermite form, exact Gram-Schmidt"),
    "shortest": (lattices.shortest, "fplll"),
    "closest": (lattices.closest, "fplll"),
    "form": (lattices.form, "PARI's `qfbred`"),
    "relation": (numbers.relation, "the planted relation, PARI's `lindep`"),
    "relation --all": (lattices.kernel, "PARI's `matkerint`"),
    "relation, near misses": (numbers.near_relation, "exact arithmetic"),
    "minpoly": (numbers.minpoly, "FLINT's factors, PARI's `algdep`"),
    "cf": (numbers.cf, "PARI's `contfrac` and functions"),
    "fraction": (numbers.fraction, "PARI's `bestappr`, Python's `limit_denominator`"),
}


def compare(cases: int, first_seed: int) -> None:
    """Case n is of kind n modulo their number and has seed n, so it can be run again alone."""
    names = list(KINDS)
    counts, wrong, slowest = Counter[str](), Counter[str](), dict.fromkeys(names, 0.0)
    start = time.perf_counter()
    for seed in range(first_seed, first_seed + cases):
        name, trial = names[seed % len(names)], Trial(random.Random(seed))
        try:
            KINDS[name][0](trial)
        except WrongAnswerError as error:
            wrong[name] += 1
            print(f"seed {seed}: {name}: {error}", flush=True)
        counts[name] += 1
        slowest[name] = max(slowest[name], trial.slowest)
    title = f"Differential run: {cases} cases in {time.perf_counter() - start:.0f} s"
    heading(title, ["Command", "Checked against", "Cases", "Wrong", "Slowest"])
    for name, (_, oracle) in KINDS.items():
        row([name, oracle, counts[name], wrong[name], f"{slowest[name]:.2f} s"])
    if wrong:
        raise SystemExit(1)
