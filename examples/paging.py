"""Paging as rules. With room for k of k + 1 pages the best ratio is 1 + 1/2 + … + 1/k
(Fiat, Karp, Luby, McGeoch, Sleator and Young), and k for deterministic algorithms
(Sleator and Tarjan).
"""

from dataclasses import dataclass

import storybound


@dataclass
class Paging:
    k: int
    steps: int
    minimize = True
    start = 0  # The one page that is not in the cache.

    def requests(self, past: tuple[int, ...]) -> list[int]:
        return list(range(self.k + 1)) if len(past) < self.steps else []

    def moves(self, step: int, missing: int, page: int) -> list[tuple[int, int]]:
        if page != missing:
            return [(0, missing)]
        return [(1, evicted) for evicted in range(self.k + 1) if evicted != page]


if __name__ == "__main__":
    print(storybound.variant(Paging(k=3, steps=5)))
