"""A user's rules as the core asks them: states and requests by number, and amounts as
text. The rules are only called, and never copied.
"""

from collections.abc import Callable, Hashable, Iterable
from itertools import islice
from typing import Any, Protocol

from . import _members
from ._names import first_name_of, name_of, types_in
from ._numbers import Numeric, text

# Past what the core accepts, so that an endless iterator ends in a refusal.
_LONGEST_ANSWER = 3_000_001
# A comparison, Python's or NumPy's, is a natural way to write an amount of 0 or 1.
_TRUTHS = {"False": "0", "True": "1"}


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
    """Items, numbered as they come. Equal ones are distinct if their marks differ."""

    def __init__(self, noun: str, mark: Callable[[Any], Hashable]) -> None:
        self._noun = noun
        self._mark = mark
        self._numbers: dict[Hashable, int] = {}
        self.items: list[Hashable] = []

    def add(self, item: Any) -> int:
        key = item, self._mark(item)
        try:
            number = self._numbers.setdefault(key, len(self.items))
        except TypeError as error:
            raise BadAnswer(
                f"a {self._noun} is not hashable ({error}); use a tuple or a frozenset"
            ) from error
        if number == len(self.items):
            self.items.append(item)
        return number


def _mark_of_a_request(request: Any) -> Hashable:
    """With its name, so that this does not depend on which equal one came first."""
    kinds = types_in(request)
    return kinds if kinds in (int, str) else (kinds, name_of(request))


def _place_in_a_set(request: Any) -> tuple[str, ...]:
    attributes = getattr(request, "__dict__", None)
    return name_of(request), type(request).__name__, name_of(attributes)


def _listed(answer: Any) -> list[Any]:
    if answer is None:
        return []
    if not isinstance(answer, Iterable):
        raise BadAnswer(f"expected a list, found {type(answer).__name__}")
    is_word = isinstance(answer, str | bytes) and len(answer) > 1
    if is_word or hasattr(answer, "_fields"):
        raise BadAnswer(
            f"found the bare {type(answer).__name__} {answer!r:.40}, whose parts would "
            "each count; put it in a list, or write list(…) to mean its parts"
        )
    items = list(islice(answer, _LONGEST_ANSWER))
    if len(items) == _LONGEST_ANSWER:
        raise BadAnswer(f"the list is past the limit of {_LONGEST_ANSWER - 1} items")
    return items


def _amount(amount: object) -> str:
    spelling = text(amount)
    return _TRUTHS.get(spelling, spelling)


class Bridge:
    """What the core calls."""

    def __init__(self, rules: Rules, *, has_first_names: bool = False) -> None:
        _members.check(rules)
        self._rules = rules
        self._has_first_names = has_first_names
        self._finish = _members.finish(rules)
        self._states = _Numbered("state", types_in)
        self._requests = _Numbered("request", _mark_of_a_request)
        self.minimize = _members.minimize(rules)
        try:
            self.start = self._states.add(_members.value_of(rules, "start"))
        except BadAnswer as problem:
            raise ValueError(f"start, before step 0: {problem}") from problem.__cause__

    def requests(self, past: list[int]) -> list[int]:
        known = self._requests.items
        answer = self._rules.requests(tuple([known[number] for number in past]))
        requests = _listed(answer)
        # Namesakes are numbered by their order, which in a set differs by process.
        if isinstance(answer, set | frozenset) and not self._has_first_names:
            requests.sort(key=_place_in_a_set)
        return [self._requests.add(request) for request in requests]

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
        return name_of(self._states.items[state])

    def request_label(self, request: int) -> str:
        name = first_name_of if self._has_first_names else name_of
        return name(self._requests.items[request])
