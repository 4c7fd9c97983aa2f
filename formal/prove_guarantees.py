"""Proves in Coq that the algorithm of each guarantee file keeps the file's bound.

Whatever this translation does with the modes, a proof shows that some online algorithm
keeps the printed bound. `storybound verify` says more about a file's faults.
"""

import sys
from collections.abc import Iterable
from fractions import Fraction

from coq_query import ask
from guarantee_file import Guarantee, Mixture, Mode, Plan, Route, read_guarantee

PREAMBLE = """From Coq Require Import QArith Qreals.
From Storybound Require Import LagStatements Checker.
Open Scope nat_scope."""


def fraction(number: Fraction) -> str:
    return f"(Qmake ({number.numerator}) {number.denominator})"


def listed(items: Iterable[object]) -> str:
    return f"[{'; '.join(map(str, items))}]"


def weighted(weight: Fraction, outcome: object) -> str:
    return f"({fraction(weight)}, {outcome})"


def route(entry: Route) -> str:
    unit = "None" if entry.booking_unit is None else f"(Some {entry.booking_unit})"
    return weighted(entry.weight, f"through {listed(entry.lags)} {unit}")


def mixture(parts: Mixture) -> str:
    return listed(weighted(weight, mode) for weight, mode in parts)


def plan(entry: Plan) -> str:
    routes = listed(map(route, entry.routes))
    return f"({entry.length}, Plan {routes} {listed(map(mixture, entry.then))})"


def mode(entry: Mode) -> str:
    lags = [weighted(weight, lag) for lag, weight in enumerate(entry.lags)]
    return f"Mode {listed(lags)} {listed(map(plan, entry.plans))}"


def proof(file: Guarantee) -> str:
    beta, bound = fraction(file.beta), fraction(file.bound)
    lengths = listed(file.lengths)
    return f"""Definition file := {listed(map(mode, file.modes))}.
        Goal keeps (Q2R {beta}) {lengths} (design_of file) (Q2R {bound}).
        Proof. apply checker_is_sound. vm_cast_no_check (eq_refl true). Qed."""


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit("usage: prove_guarantees.py FILE...")
    for path in sys.argv[1:]:
        try:
            file = read_guarantee(path)
        except (OSError, ValueError) as problem:
            sys.exit(f"error: {path}: {problem}")
        ask(PREAMBLE, {f"the guarantee in {path}": proof(file)})
        lengths = listed(file.lengths)
        print(f"{path}: proved {file.bound} for lengths {lengths} at beta {file.beta}")


if __name__ == "__main__":
    main()
