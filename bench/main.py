"""Prints the benchmark tables, or those named on the command line."""

import argparse
import sys
from collections.abc import Callable

import approximations
import calls
import differential
import expansions
import intercepts
import lattices
import minpoly
import names
import periods

TABLES: dict[str, Callable[[], None]] = {
    "minpoly": minpoly.speed,
    "minpoly-growth": minpoly.growth,
    "minpoly-height": minpoly.heights,
    "kernels": minpoly.kernels,
    "minpoly-digits": minpoly.digits,
    "identify": names.shares,
    "identify-random": names.false_alarms,
    "lll": lattices.speed,
    "lll-large": lattices.large,
    "enumeration": lattices.enumeration,
    "cf": expansions.speed,
    "small": expansions.small,
    "best": approximations.best,
    "many": approximations.many,
    "pslq": approximations.pslq,
    "intercept": intercepts.speed,
    "period": periods.speed,
    "python": calls.overhead,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", help=f"any of: {', '.join(TABLES)}")
    parser.add_argument("--differential", type=int, metavar="N", help="check N cases instead")
    parser.add_argument("--seed", type=int, default=0, help="of the first of those cases")
    arguments = parser.parse_args()
    sys.set_int_max_str_digits(0)
    if arguments.differential:
        return differential.compare(arguments.differential, arguments.seed)
    chosen = arguments.tables or list(TABLES)
    if unknown := [name for name in chosen if name not in TABLES]:
        parser.error(f"there is no table called {unknown[0]}")
    for name in chosen:
        TABLES[name]()


if __name__ == "__main__":
    main()
