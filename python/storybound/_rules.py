"""A user's rules as the core asks them: states and requests by number, and amounts as
text. The rules are only called, and never copied or looked into.
"""

from collections.abc import Hashable, Iterable
from itertools import islice
from typing import Any, Protocol

from ._numbers import Numeric, text

# Past what the core accepts, so that an endless iterator ends in a refusal.
_LONGEST_ANSWER = 3_000_001


class Rules(Protocol):
    """An online problem up to some size. It may also have ``minimize = True``, if its
    amounts are costs, and ``finish(step, state)``, for what a state adds if nothing
    more comes. States and requests are hashable.

    Skis cost 1 a day to rent, or 2 to buy:

    >>> class SkiRental:
    ...     minimize = True
    ...     start = False
    ...     def requests(self, past):
    ...         return ["ski"] if len(past) < 4 else []
    ...     def moves(self, step, owns, request):
    ...         return [(0, True)] if owns else [(1, False), (2, True)]
    >>> result = sb.variant(SkiRental())
    >>> result.bound, result.deterministic
    (Fraction(4, 3), Fraction(3, 2))
    """

    @property
    def start(self) -> Any:
        """The state before the first request."""

    def requests(self, past: tuple[Any, ...], /) -> Iterable[Any] | None:
        """The requests that may follow. Having none means that the game ends."""

    def moves(
        self, step: int, state: Any, request: Any, /
    ) -> Iterable[tuple[Numeric, Any]]:
        """Each answer, as an amount of 0 or more and the next state."""


class BadAnswer(Exception):
    """The core adds the question that it answers, and raises a ``ValueError``."""


class _Numbered:
    """Distinct items, numbered as they come."""

    def __init__(self, noun: str) -> None:
        self._noun = noun
        self._numbers: dict[Hashable, int] = {}
        self.items: list[Hashable] = []

    def add(self, item: Any) -> int:
        try:
            number = self._numbers.setdefault(item, len(self.items))
        except TypeError as error:
            raise BadAnswer(
                f"a {self._noun} is not hashable ({error}); use a tuple or a frozenset"
            ) from error
        if number == len(self.items):
            self.items.append(item)
        return number


def _label(item: object) -> str:
    """Like ``repr``, but the same in every process, so that a file can name it."""
    if type(item) is frozenset:
        return "{" + ", ".join(sorted(map(_label, item))) + "}"
    if type(item) is tuple:
        return "(" + ", ".join(map(_label, item)) + ("," * (len(item) == 1)) + ")"
    if type(item).__repr__ is object.__repr__:
        return type(item).__name__
    return repr(item)


def _listed(answer: Any) -> list[Any]:
    if answer is None:
        return []
    if not isinstance(answer, Iterable):
        raise BadAnswer(f"expected a list, found {type(answer).__name__}")
    items = list(islice(answer, _LONGEST_ANSWER))
    if len(items) == _LONGEST_ANSWER:
        raise BadAnswer(f"the list is past the limit of {_LONGEST_ANSWER - 1} items")
    return items


def _amount(amount: object) -> str:
    # A comparison is a natural way to write an amount of 0 or 1.
    return text(int(amount) if isinstance(amount, bool) else amount)


class Bridge:
    """What the core calls."""

    def __init__(self, rules: Rules) -> None:
        if isinstance(rules, type):
            raise ValueError(f"`rules`: give an object, as in {rules.__name__}()")
        for name in ("start", "requests", "moves"):
            if not hasattr(rules, name):
                raise ValueError(
                    f"`rules`: it has no {name}; rules need start, requests and moves"
                )
        self._rules = rules
        self._finish = getattr(rules, "finish", None)
        self._states = _Numbered("state")
        self._requests = _Numbered("request")
        self.minimize = bool(getattr(rules, "minimize", False))
        try:
            self.start = self._states.add(rules.start)
        except BadAnswer as problem:
            raise ValueError(f"start, before step 0: {problem}") from problem.__cause__

    def requests(self, past: list[int]) -> list[int]:
        known = self._requests.items
        answer = self._rules.requests(tuple([known[number] for number in past]))
        return [self._requests.add(request) for request in _listed(answer)]

    def moves(self, step: int, state: int, request: int) -> list[tuple[str, int]]:
        answer = self._rules.moves(
            step, self._states.items[state], self._requests.items[request]
        )
        moves = []
        for move in _listed(answer):
            if not isinstance(move, tuple | list) or len(move) != 2:
                raise BadAnswer("give a list of moves, each (amount, next state)")
            moves.append((_amount(move[0]), self._states.add(move[1])))
        return moves

    def finish(self, step: int, state: int) -> str:
        if self._finish is None:
            return "0"
        return _amount(self._finish(step, self._states.items[state]))

    def state_label(self, state: int) -> str:
        return _shown(self._states.items[state])

    def request_label(self, request: int) -> str:
        return _shown(self._requests.items[request])


def _shown(item: object) -> str:
    label = str(item) if type(item) is str else _label(item)
    # A lone surrogate could not cross to the core.
    return label.encode(errors="backslashreplace").decode()
