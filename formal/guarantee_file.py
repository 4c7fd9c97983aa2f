"""Reads a guarantee file, and refuses every fault of form that `verify` refuses.

What is left to Coq is the mathematics: that weights are distributions, that routes are
legal, and that the bound is kept.
"""

import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

T = TypeVar("T")

# Coq counts in unary and is slow at fractions, so these are far below those of verify.
MAX_BYTES = 2**20
MAX_STEPS = 64
MAX_MODES = 64
MAX_DIGITS = 300

# An exponent has at most two digits, so that a short text is no vast number.
LITERAL = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,2})?")

Mixture = list[tuple[Fraction, int]]


@dataclass(frozen=True)
class Route:
    weight: Fraction
    lags: list[int]
    booking_unit: int | None


@dataclass(frozen=True)
class Plan:
    length: int
    routes: list[Route]
    then: list[Mixture]


@dataclass(frozen=True)
class Mode:
    lags: list[Fraction]
    plans: list[Plan]


@dataclass(frozen=True)
class Guarantee:
    beta: Fraction
    lengths: list[int]
    bound: Fraction
    modes: list[Mode]


class Members(dict[str, object]):
    """A JSON object. As in `verify`, case and spaces around a key do not count."""

    def __init__(self, pairs: list[tuple[str, object]]) -> None:
        super().__init__((key.strip().lower(), value) for key, value in pairs)
        if len(self) < len(pairs):
            raise ValueError("a key appears twice in one object; keep one")

    def has(self, key: str) -> bool:
        return self.get(key) is not None

    def read(self, key: str, reader: Callable[[object], T]) -> T:
        if not self.has(key):
            raise ValueError(f"{key}: the field is missing")
        try:
            return reader(self[key])
        except ValueError as problem:
            raise ValueError(f"{key}: {problem}") from None

    def each(self, key: str, reader: Callable[[object], T]) -> list[T]:
        return self.read(key, lambda value: [reader(item) for item in items(value)])


def members(value: object) -> Members:
    if not isinstance(value, Members):
        raise ValueError("expected an object")
    return value


def items(value: object) -> list[object]:
    if not isinstance(value, list):
        raise ValueError("expected a list")
    return value


def number(value: object) -> Fraction:
    parts = value.split("/") if isinstance(value, str) else []
    if len(parts) not in (1, 2) or not all(map(LITERAL.fullmatch, parts)):
        raise ValueError("expected a number, written like 0.9, 9/10 or 9e-1")
    if max(map(len, parts)) > MAX_DIGITS:
        raise ValueError(f"a number is past the limit of {MAX_DIGITS} digits")
    denominator = Fraction(parts[1]) if len(parts) == 2 else 1
    if denominator == 0:
        raise ValueError("a number divides by zero")
    return Fraction(parts[0]) / denominator


def whole(value: object, least: int = 0, most: int = MAX_STEPS) -> int:
    exact = number(value)
    if exact.denominator != 1 or not least <= exact <= most:
        raise ValueError(f"expected a whole number from {least} to {most}")
    return exact.numerator


def job_length(value: object) -> int:
    return whole(value, least=1)


def route(value: object, length: int) -> Route:
    fields = members(value)
    weight = fields.read("weight", number)
    if fields.has("books") == fields.has("lags"):
        raise ValueError("a route has either books or lags; give just one")
    if fields.has("lags"):
        lags = fields.each("lags", whole)
        if len(lags) != length:
            raise ValueError("a route that drops its job needs one lag for each unit")
        return Route(weight, lags, None)
    unit = fields.read("books", lambda books: whole(books, most=length - 1))
    lowest = fields.read("lag", lambda lag: whole(lag, least=unit)) - unit
    lags = [lowest + (unit - done) % length for done in range(length)]
    return Route(weight, lags, unit)


def mixture(value: object, mode_count: int) -> Mixture:
    def index(mode: object) -> int:
        return whole(mode, most=mode_count - 1)

    parts = map(members, items(value))
    return [(part.read("weight", number), part.read("mode", index)) for part in parts]


def plan(value: object, mode_count: int) -> Plan:
    fields = members(value)
    length = fields.read("length", job_length)
    routes = fields.each("routes", lambda entry: route(entry, length))
    then = fields.each("then", lambda entry: mixture(entry, mode_count))
    if len(then) != length - 1:
        raise ValueError("then: give one mixture for each unit after the first")
    return Plan(length, routes, then)


def mode(value: object, lengths: list[int], mode_count: int) -> Mode:
    fields = members(value)
    plans = fields.each("plans", lambda entry: plan(entry, mode_count))
    if sorted(each.length for each in plans) != sorted(lengths):
        raise ValueError("plans: give exactly one for each of the lengths")
    lags = fields.each("lags", number)
    if len(lags) > MAX_STEPS + 1:
        raise ValueError(f"lags: they are past the limit of {MAX_STEPS}")
    return Mode(lags, plans)


def refuse_constant(name: str) -> None:
    raise ValueError(f"{name} is not JSON")


def document(path: str) -> Members:
    """The file's JSON, with each number left as its text."""
    with open(path, "rb") as file:
        contents = file.read(MAX_BYTES + 1)
    if len(contents) > MAX_BYTES:
        raise ValueError(f"it is past the limit of {MAX_BYTES} bytes")
    try:
        root = json.loads(
            contents.decode("utf-8-sig"),
            object_pairs_hook=Members,
            parse_float=str,
            parse_int=str,
            parse_constant=refuse_constant,
        )
    except RecursionError:
        raise ValueError("its JSON is nested too deeply") from None
    return members(root)


def read_guarantee(path: str) -> Guarantee:
    """Raises a ValueError that repeats none of the file's text, or an OSError."""
    fields = document(path)
    is_guarantee = fields.get("format") == "storybound-guarantee"
    if not is_guarantee or fields.read("version", number) != 1:
        raise ValueError("it is not a guarantee file of version 1")
    beta = fields.read("beta", number)
    if not 0 < beta < 1:
        raise ValueError("beta: it is not strictly between 0 and 1")
    lengths = fields.each("lengths", job_length)
    if not lengths or len(set(lengths)) < len(lengths):
        raise ValueError("lengths: give at least one, and each only once")
    mode_count = len(fields.read("modes", items))
    if not 1 <= mode_count <= MAX_MODES:
        raise ValueError(f"modes: give from 1 to {MAX_MODES}")
    modes = fields.each("modes", lambda entry: mode(entry, lengths, mode_count))
    return Guarantee(beta, lengths, fields.read("bound", number), modes)
