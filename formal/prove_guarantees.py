"""Proves in Coq that the algorithm of each guarantee file keeps the file's bound.

Whatever this translation does with the modes, a proof shows that some online algorithm
keeps the printed bound. `storybound verify` says more about a file's faults.
"""

import sys
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path

from coq_query import ask

# All of certificates/ is compiled into the program, so no bytecode may be left there.
sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "certificates"))

from check import Claim, Mixture, Mode, Plan, Route, limit, read_claim, read_modes  # noqa: E402

# Coq counts in unary and is slow at fractions.
MAX_STEPS = 64
MAX_BITS = 1000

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
    unit = "None" if entry.books is None else f"(Some {entry.books})"
    return weighted(entry.weight, f"through {listed(entry.lags)} {unit}")


def mixture(parts: Mixture) -> str:
    return listed(weighted(weight, mode) for weight, mode in parts)


def plan(entry: Plan) -> str:
    routes = listed(map(route, entry.routes))
    return f"({entry.length}, Plan {routes} {listed(map(mixture, entry.then))})"


def mode(entry: Mode) -> str:
    lags = [weighted(weight, lag) for lag, weight in enumerate(entry.lags)]
    return f"Mode {listed(lags)} {listed(map(plan, entry.plans))}"


def read_guarantee(path: str) -> tuple[Claim, list[Mode]]:
    """Only the form is checked here. Routes, distributions and ratios are for Coq."""
    file = read_claim(path)
    if file.kind != "guarantee":
        raise ValueError("it is not a guarantee file")
    modes = read_modes(file)
    steps = [*file.lengths, *(len(entry.lags) - 1 for entry in modes)]
    limit(max(steps), MAX_STEPS, "a length or a lag")
    terms = [*file.beta.as_integer_ratio(), *file.bound.as_integer_ratio()]
    limit(max(term.bit_length() for term in terms), MAX_BITS, "beta or bound, in bits,")
    return file, modes


def proof(file: Claim, modes: list[Mode]) -> str:
    beta, bound = fraction(file.beta), fraction(file.bound)
    lengths = listed(file.lengths)
    return f"""Definition file := {listed(map(mode, modes))}.
        Goal keeps (Q2R {beta}) {lengths} (design_of file) (Q2R {bound}).
        Proof. apply checker_is_sound. vm_cast_no_check (eq_refl true). Qed."""


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit("usage: prove_guarantees.py FILE...")
    for path in sys.argv[1:]:
        try:
            file, modes = read_guarantee(path)
        except (OSError, ValueError) as problem:
            sys.exit(f"error: {path}: {problem}")
        ask(PREAMBLE, {f"the guarantee in {path}": proof(file, modes)})
        lengths = listed(file.lengths)
        print(f"{path}: proved {file.bound} for lengths {lengths} at beta {file.beta}")


if __name__ == "__main__":
    main()
