"""The same problems, solved by the tools that a user would otherwise pick.

Each peer is called as ``peers.py NAME ARGUMENT...``, and prints its answer and the time
of its solve alone. Starting Python and building the problem are not counted.
"""

import json
import sys
import time
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog
from scipy.sparse import coo_array

Matrix = NDArray[np.float64]
Solve = Callable[[], float]
# Pairs of a variable and its coefficient.
Terms = list[tuple[int, float]]


def payoffs(k: int, beta: float) -> Matrix:
    steps = np.add.outer(np.arange(k), np.arange(k))
    return np.where(steps < k, beta**steps, 1.0)


def value_by_linprog(matrix: Matrix) -> float:
    ones = np.ones(len(matrix))
    return float(1 / linprog(ones, A_ub=-matrix, b_ub=-ones).fun)


def scipy_game(k: str, beta: str) -> Solve:
    matrix = payoffs(int(k), float(beta))
    return lambda: value_by_linprog(matrix)


def scipy_dense(path: str) -> Solve:
    """A game from a file, by HiGHS's interior-point method. The rows maximise."""
    matrix = np.loadtxt(path, delimiter=",")
    ones = np.ones(len(matrix))
    constraints = {"A_ub": -matrix.T, "b_ub": -ones}
    return lambda: float(1 / linprog(ones, **constraints, method="highs-ipm").fun)


def nashpy_game(k: str, beta: str) -> Solve:
    import nashpy

    matrix = payoffs(int(k), float(beta))

    def solve() -> float:
        rows, columns = nashpy.Game(matrix).linear_program()
        return float(rows @ matrix @ columns)

    return solve


def scipy_sweep() -> Solve:
    """The mean value over k = 2 to 20 and β = 0.01 to 0.99."""
    matrices = [payoffs(k, step / 100) for k in range(2, 21) for step in range(1, 100)]
    return lambda: float(np.mean([value_by_linprog(matrix) for matrix in matrices]))


class Entry(NamedTuple):
    """A variable that meets a new job with the machine busy for so many more steps."""

    variable: int
    busy: int


class Choice(NamedTuple):
    """A variable, the first and last gap that it meets, and when it is free."""

    variable: int
    first: int
    last: int
    free: int


class LadderProgram:
    """The flow LP that storybound builds for a rung."""

    RATIO = 0
    CERTAINTY = 1

    def __init__(self, k: int, beta: float, releases: int) -> None:
        self.k = k
        self.beta = beta
        self.variables = 2
        self.balances: list[Terms] = [[(self.CERTAINTY, 1.0)]]
        self.ratios: list[Terms] = []
        self.release([Entry(self.CERTAINTY, 0)], releases)

    def variable(self) -> int:
        self.variables += 1
        return self.variables - 1

    def release(self, entries: list[Entry], left: int) -> None:
        """Adds a job, and then every gap after which the next one may come."""
        horizon = self.k - 1 if left > 1 else 0
        choices = [Choice(variable, 1, busy, busy) for variable, busy in entries]
        starts = [(variable, busy) for variable, busy in entries if busy >= horizon]
        waiting: list[int] = []
        for now in range(horizon):
            idle = self.variable()
            start = self.variable()
            freed = [variable for variable, busy in entries if busy == now]
            inflow = [(variable, -1.0) for variable in waiting + freed]
            self.balances.append([(idle, 1.0), (start, 1.0), *inflow])
            choices.append(Choice(idle, now + 1, now + 1, now + 1))
            choices.append(Choice(start, now + 1, self.k, now + self.k))
            starts.append((start, now))
            waiting = [idle]
        starts += [(variable, horizon) for variable in waiting]
        earned = [(variable, -(self.beta**wait)) for variable, wait in starts]
        self.ratios.append([(self.RATIO, 1.0), *earned])
        for gap in range(1, horizon + 1):
            met = [
                Entry(choice.variable, max(choice.free - gap, 0))
                for choice in choices
                if choice.first <= gap <= choice.last
            ]
            self.release(met, left - 1)

    def matrix(self, rows: list[Terms]) -> Any:
        cells = [(row, *term) for row, terms in enumerate(rows) for term in terms]
        at_rows, at_columns, values = zip(*cells, strict=True)
        shape = (len(rows), self.variables)
        return coo_array((values, (at_rows, at_columns)), shape=shape).tocsr()


def scipy_ladder(k: str, beta: str, releases: str) -> Solve:
    program = LadderProgram(int(k), float(beta), int(releases))
    cost = np.zeros(program.variables)
    cost[program.RATIO] = -1
    # The first balance makes certainty 1, and the others pass it on.
    supply = np.zeros(len(program.balances))
    supply[0] = 1
    constraints = {
        "A_ub": program.matrix(program.ratios),
        "b_ub": np.zeros(len(program.ratios)),
        "A_eq": program.matrix(program.balances),
        "b_eq": supply,
    }
    return lambda: float(-linprog(cost, **constraints).fun)


PEERS: dict[str, Callable[..., Solve]] = {
    peer.__name__: peer
    for peer in (scipy_game, scipy_dense, nashpy_game, scipy_sweep, scipy_ladder)
}

if __name__ == "__main__":
    solve = PEERS[sys.argv[1]](*sys.argv[2:])
    started = time.perf_counter()
    value = solve()
    print(json.dumps({"value": value, "seconds": time.perf_counter() - started}))
