"""``variant`` beside SciPy's HiGHS on the same game.

HiGHS gets the flow LP of the whole tree, with no variables for the last request, from
rules that are written again here. It is tried with all moves, and with only the few
that our solver keeps. Only its solve is timed.

Call it as ``variants.py [large]``.
"""

import resource
import sys
import time
from collections import defaultdict
from functools import cache
from itertools import count, product

from scipy.optimize import linprog
from scipy.sparse import coo_array
from timing import heading, ours, row

BETA = 0.5
LENGTHS = (1, 3)
VALUES = (1, 10)
GAME = "variant --lengths 1,3 -b 1/2 --values"
HIGHS_SECONDS = 60

Job = tuple[int, int]
# The steps until the machine is free, and the pending jobs in order.
State = tuple[int, tuple[Job, ...]]
# A coefficient for each of some variables.
Terms = dict[int, float]
REQUESTS: list[tuple[Job, ...]] = [
    (),
    *(((length, value),) for length in LENGTHS for value in VALUES),
]


def reward(job: Job) -> float:
    return job[1] * (1 - BETA ** job[0]) / (1 - BETA)


@cache
def moves(
    state: State, arrived: tuple[Job, ...], has_all: bool = False
) -> list[tuple[float, State]]:
    """The few start the best job of a length, or wait if no short job is pending."""
    busy, pending = state[0], tuple(sorted(state[1] + arrived))
    if busy:
        return [(0.0, (busy - 1, pending))]
    choices = {job if has_all else job[:1]: at for at, job in enumerate(pending)}
    starts = [
        (reward(pending[at]), (pending[at][0] - 1, pending[:at] + pending[at + 1 :]))
        for at in choices.values()
    ]
    return starts if (1,) in choices else [*starts, (0.0, (0, pending))]


@cache
def closing(state: State, arrived: tuple[Job, ...]) -> float:
    """The most that is left to earn if nothing comes after these jobs."""
    if not state[1] and not arrived:
        return 0.0
    return max(
        amount + BETA * closing(after, ())
        for amount, after in moves(state, arrived)
        if amount or state[0]
    )


class Flow:
    """Variable 0 is the ratio. If ``is_sparse``, each node has a variable for what has
    been earned, and otherwise each row spells that out.
    """

    def __init__(self, horizon: int, has_all_moves: bool, is_sparse: bool) -> None:
        self.horizon = horizon
        self.has_all_moves = has_all_moves
        self.is_sparse = is_sparse
        self.variables = count(1)
        start = next(self.variables)
        self.equal: list[Terms] = [{start: 1.0}]
        self.at_most: list[Terms] = []
        self.visit(0, {(0, ()): [start]}, {(0, ()): 0.0}, {})

    def visit(
        self,
        step: int,
        inflows: dict[State, list[int]],
        offline: dict[State, float],
        earned: Terms,
    ) -> None:
        for arrived in REQUESTS:
            if step + 1 == self.horizon:
                self.add_instance(step, arrived, inflows, offline, earned)
            else:
                self.add_node(step, arrived, inflows, offline, earned)

    def add_node(
        self,
        step: int,
        arrived: tuple[Job, ...],
        inflows: dict[State, list[int]],
        offline: dict[State, float],
        earned: Terms,
    ) -> None:
        reaching: dict[State, list[int]] = defaultdict(list)
        best: dict[State, float] = defaultdict(float)
        earned = dict(earned)
        for state, inflow in inflows.items():
            balance = dict.fromkeys(inflow, -1.0)
            for amount, after in moves(state, arrived, self.has_all_moves):
                variable = next(self.variables)
                balance[variable] = 1.0
                reaching[after].append(variable)
                best[after] = max(best[after], offline[state] + BETA**step * amount)
                if amount:
                    earned[variable] = BETA**step * amount
            self.equal.append(balance)
        if self.is_sparse:
            total = next(self.variables)
            self.equal.append({**earned, total: -1.0})
            earned = {total: 1.0}
        self.visit(step + 1, reaching, best, earned)

    def add_instance(
        self,
        step: int,
        arrived: tuple[Job, ...],
        inflows: dict[State, list[int]],
        offline: dict[State, float],
        earned: Terms,
    ) -> None:
        """A shorter sequence needs no row: it is this one with nothing at its end."""
        rest = {state: BETA**step * closing(state, arrived) for state in inflows}
        optimum = max(offline[state] + rest[state] for state in inflows)
        if not optimum:
            return
        terms = defaultdict(float, earned)
        for state, inflow in inflows.items():
            for variable in inflow:
                terms[variable] += rest[state]
        self.at_most.append({0: 1.0, **{v: -it / optimum for v, it in terms.items()}})

    def solve(self, method: str) -> tuple[float | None, float]:
        """The ratio, unless time ran out, and the CPU seconds of the solve."""
        width = next(self.variables)

        def matrix(rows: list[Terms]) -> coo_array:
            cells = [(i, *term) for i, it in enumerate(rows) for term in it.items()]
            down, across, numbers = zip(*cells, strict=True)
            return coo_array((numbers, (down, across)), shape=(len(rows), width))

        program = {
            "c": [-1.0] + [0.0] * (width - 1),
            "A_ub": matrix(self.at_most),
            "b_ub": [0.0] * len(self.at_most),
            "A_eq": matrix(self.equal),
            "b_eq": [1.0] + [0.0] * (len(self.equal) - 1),
        }
        started = time.process_time()
        found = linprog(**program, method=method, options={"time_limit": HIGHS_SECONDS})
        return (-found.fun if found.success else None), time.process_time() - started


def cpu_of_children() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def measure_ours(flags: str, repeats: int) -> float:
    before = cpu_of_children()
    run = ours(f"{GAME} {flags}", repeats)
    cpu = (cpu_of_children() - before) / repeats
    bound, attained = (run.json[key]["approx"] for key in ("bound", "attained"))
    row(flags, run.json["instances"], run, f"{cpu:.3g} s", f"{bound - attained:.0e}")
    return float(bound)


def main() -> None:
    ours(f"{GAME} 1 --horizon 1", 1)  # The build is not to be counted.
    heading("--values", "instances", "whole run", "CPU", "bound - attained")
    bound = measure_ours("1,10 --horizon 6", 3)
    measure_ours("1,10 --horizon 7", 3)
    if "large" in sys.argv:
        measure_ours("1,10 --horizon 8", 1)
        measure_ours("1,10,100 --horizon 7", 1)

    heading("HiGHS at horizon 6", "moves", "rows", "CPU of the solve")
    for has_all_moves, is_sparse in product((False, True), repeat=2):
        flow = Flow(6, has_all_moves, is_sparse)
        for method in ("highs-ds", "highs-ipm"):
            ratio, cpu = flow.solve(method)
            if ratio is not None and abs(ratio - bound) > 1e-7:
                sys.exit(f"HiGHS finds {ratio}, and we find {bound}")
            row(
                method,
                "all" if has_all_moves else "few",
                "sparse" if is_sparse else "in full",
                f"{cpu:.3g} s" + (", with no answer" if ratio is None else ""),
            )


if __name__ == "__main__":
    main()
