"""Makespan on two machines as rules. The best ratio is 4/3 (Bartal, Fiat, Karloff and
Vohra), and 3/2 for deterministic algorithms (Graham).
"""

import storybound

Loads = tuple[int, int]


class Makespan:
    minimize = True
    start = (0, 0)  # The lesser load comes first, so that mirror images are one state.

    def requests(self, past: tuple[int, ...]) -> list[int]:
        return [1, 2, 3] if len(past) < 5 else []

    def moves(self, step: int, loads: Loads, size: int) -> list[tuple[int, Loads]]:
        low, high = loads
        on_the_lesser = (min(low + size, high), max(low + size, high))
        return [(0, on_the_lesser), (0, (low, high + size))]

    def finish(self, step: int, loads: Loads) -> int:
        return max(loads)


if __name__ == "__main__":
    print(storybound.variant(Makespan()))
