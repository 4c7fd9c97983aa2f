"""The same problems, solved by the tools that a user would otherwise pick.

Each peer is called as ``peers.py NAME ARGUMENT...``, and prints its answer and the time of its
solve alone. Starting Python and building the problem are not counted.
"""

import json
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog
from scipy.sparse import coo_array

Matrix = NDArray[np.float64]
Solve = Callable[[], float]


def payoffs(k: int, beta: float) -> Matrix:
    steps = np.add.outer(np.arange(k), np.arange(k))
    return np.where(steps < k, beta**steps, 1.0)


def value_by_linprog(matrix: Matrix) -> float:
    ones = np.ones(len(matrix))
    return float(1 / linprog(ones, A_ub=-matrix, b_ub=-ones).fun)


def scipy_game(k: str, beta: str) -> Solve:
    matrix = payoffs(int(k), float(beta))
    return lambda: value_by_linprog(matrix)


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


class LadderProgram:
    """The flow LP that storybound builds for a rung. Variable 0 is the ratio, and 1 is certainty."""

    def __init__(self, k: int, beta: float, releases: int) -> None:
        self.k, self.beta, self.variables = k, beta, 2
        self.balances: list[list[tuple[int, float]]] = [[(1, 1.0)]]
        self.ratios: list[list[tuple[int, float]]] = []
        self.release([(1, 0)], releases)

    def release(self, entries: list[tuple[int, int]], left: int) -> None:
        """Adds a job that meets each variable with the machine busy for so many more steps."""
        k, horizon = self.k, self.k - 1 if left > 1 else 0
        # A stretch is a variable, the first and last arrival that it meets, and when it is free.
        stretches = [(variable, 1, busy, busy) for variable, busy in entries]
        starts = [(variable, busy) for variable, busy in entries if busy >= horizon]
        waiting: list[int] = []
        for now in range(horizon):
            idle, start = self.variables, self.variables + 1
            self.variables += 2
            inflow = waiting + [variable for variable, busy in entries if busy == now]
            self.balances.append([(idle, 1.0), (start, 1.0), *((variable, -1.0) for variable in inflow)])
            stretches += [(idle, now + 1, now + 1, now + 1), (start, now + 1, k, now + k)]
            starts.append((start, now))
            waiting = [idle]
        starts += [(variable, horizon) for variable in waiting]
        self.ratios.append([(0, 1.0), *((variable, -(self.beta**wait)) for variable, wait in starts)])
        for gap in range(1, horizon + 1):
            met = [(variable, max(free - gap, 0)) for variable, first, last, free in stretches if first <= gap <= last]
            self.release(met, left - 1)

    def matrix(self, rows: list[list[tuple[int, float]]]) -> Any:
        cells = [(row, column, value) for row, terms in enumerate(rows) for column, value in terms]
        at_rows, at_columns, values = zip(*cells, strict=True)
        return coo_array((values, (at_rows, at_columns)), shape=(len(rows), self.variables)).tocsr()


def scipy_ladder(k: str, beta: str, releases: str) -> Solve:
    program = LadderProgram(int(k), float(beta), int(releases))
    ratios, balances = program.matrix(program.ratios), program.matrix(program.balances)
    cost, supply = -np.eye(1, program.variables)[0], np.eye(1, len(program.balances))[0]
    limits = np.zeros(len(program.ratios))
    return lambda: float(-linprog(cost, A_ub=ratios, b_ub=limits, A_eq=balances, b_eq=supply).fun)


PEERS: dict[str, Callable[..., Solve]] = {
    peer.__name__: peer for peer in (scipy_game, nashpy_game, scipy_sweep, scipy_ladder)
}

if __name__ == "__main__":
    solve = PEERS[sys.argv[1]](*sys.argv[2:])
    started = time.perf_counter()
    value = solve()
    print(json.dumps({"value": value, "seconds": time.perf_counter() - started}))
