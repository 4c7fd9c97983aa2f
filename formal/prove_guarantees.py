"""Proves in Coq that the algorithm of each guarantee file keeps the file's bound.

Whatever this translation does with the modes, a proof shows that some online algorithm
keeps the printed bound. `storybound verify` is what explains a file's faults.
"""

import json
import sys
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path
from typing import Any

from coq_query import ask

PREAMBLE = """From Coq Require Import QArith Qreals.
From Storybound Require Import LagStatements Checker.
Open Scope nat_scope."""


def fraction(text: str) -> str:
    number = Fraction(text)
    return f"(Qmake ({number.numerator}) {number.denominator})"


def whole(text: str) -> int:
    number = Fraction(text)
    if number.denominator != 1 or number < 0:
        raise ValueError(f"{text} is not a whole number")
    return number.numerator


def listed(items: Iterable[object]) -> str:
    return f"[{'; '.join(map(str, items))}]"


def weighted(weight: str, outcome: object) -> str:
    return f"({fraction(weight)}, {outcome})"


def route(entry: Any, length: int) -> str:
    if "books" not in entry:
        return f"through {listed(map(whole, entry['lags']))} None"
    unit = whole(entry["books"])
    lowest = whole(entry["lag"]) - unit
    if lowest < 0 or unit >= length:
        raise ValueError(f"no route of length {length} books as {entry} says")
    path = [lowest + (unit - done) % length for done in range(length)]
    return f"through {listed(path)} (Some {unit})"


def mixture(parts: Any) -> str:
    return listed(weighted(part["weight"], whole(part["mode"])) for part in parts)


def plan(entry: Any) -> str:
    length = whole(entry["length"])
    routes = [weighted(each["weight"], route(each, length)) for each in entry["routes"]]
    return f"({length}, Plan {listed(routes)} {listed(map(mixture, entry['then']))})"


def mode(entry: Any) -> str:
    lags = [weighted(weight, lag) for lag, weight in enumerate(entry["lags"])]
    return f"Mode {listed(lags)} {listed(map(plan, entry['plans']))}"


def translate(path: str) -> tuple[str, str]:
    """The file's claim in words, and its proof in Coq."""
    text = Path(path).read_text(encoding="utf-8")
    file = json.loads(text, parse_float=str, parse_int=str)
    if (file["format"], file["version"]) != ("storybound-guarantee", "1"):
        raise ValueError("it is not a guarantee file of version 1")
    beta, bound = fraction(file["beta"]), fraction(file["bound"])
    lengths = listed(map(whole, file["lengths"]))
    proof = f"""Definition file := {listed(map(mode, file["modes"]))}.
        Goal keeps (Q2R {beta}) {lengths} (design_of file) (Q2R {bound}).
        Proof. apply checker_is_sound. vm_cast_no_check (eq_refl true). Qed."""
    return f"{file['bound']} for lengths {lengths} at beta {file['beta']}", proof


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit("usage: prove_guarantees.py FILE...")
    for path in sys.argv[1:]:
        try:
            claim, proof = translate(path)
        except KeyError as key:
            sys.exit(f"error: {path} lacks the key {key}")
        except (OSError, TypeError, ValueError, ZeroDivisionError) as problem:
            sys.exit(f"error: {path}: {problem}")
        ask(PREAMBLE, {f"the guarantee in {path}": proof})
        print(f"{path}: proved {claim}")


if __name__ == "__main__":
    main()
