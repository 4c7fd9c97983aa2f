"""Checks certificate, renewal, guarantee, forest and chain files in exact arithmetic.

This is a second reading of the proofs, and shares nothing with `storybound verify`.
It exits with the greatest code of any file: 0 if it is valid, 1 if its bound is not
proved, 2 if it is malformed or unreadable, and 3 if it is past a limit.
"""

import argparse
import itertools
import json
import math
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

MAX_BYTES = 2**22
MAX_CHARACTERS = 1_000  # of a number
MAX_BOUND_CHARACTERS = 40_000
MAX_EXPONENT = 1_000
MAX_BETA_BITS = 64
MAX_COUNT = 200  # of a length, lag, gap or tier; of modes; of jobs in one history
MAX_CHAIN_NODES = 1_000
MAX_CHAIN_WORK = 10**13  # in products of two bits, over sums of fractions
MAX_STEPS = 1_000
MAX_NODES = 20_000
MAX_BITS = 2**12  # of a common denominator
MAX_STAKE_BITS = 2**18  # of that of the stakes
MAX_VALUE_BITS = 256  # over the common denominator of all values
MAX_TERMS = 500_000  # of what is added up one by one, in fractions
MAX_STATES = 100_000
MAX_STATE_BITS = 2**30  # of all their scores together
MAX_WORK = 10**14  # in products of two bits
OVERHEAD_BITS = 2_000  # what a number costs Python, however short it is

BENCHMARKS = ["opt", "preemptive"]
LITERAL = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE]([-+]?[0-9]+))?")


class TooLarge(ValueError):
    """The file is past a limit. Any other ValueError means that it is malformed."""


class Broken(Exception):
    """The file is well formed, but its evidence fails a check and proves nothing."""


def limit(amount: int, most: int, what: str) -> None:
    if amount > most:
        raise TooLarge(f"{what} is past the limit of {most}; use storybound verify")


def common_denominator(numbers: Iterable[Fraction], bits: int = MAX_BITS) -> int:
    """Also called only for its limit, before the numbers are added up."""
    common = 1
    for denominator in {number.denominator for number in numbers}:
        common = math.lcm(common, denominator)
        limit(common.bit_length(), bits, "the count of bits in a common denominator")
    return common


# Reading


@dataclass
class Field:
    """A part of a JSON document, with the path that names it in an error."""

    value: object
    path: str = ""

    def fault(self, problem: str) -> ValueError:
        where = self.path or "the document"
        return ValueError(f"{where}: {problem if self else 'it is missing'}")

    def require(self, condition: bool, problem: str) -> None:
        if not condition:
            raise self.fault(problem)

    def __bool__(self) -> bool:
        return self.value is not None

    def __getitem__(self, key: str) -> "Field":
        if not isinstance(self.value, dict):
            raise self.fault("expected an object")
        return Field(self.value.get(key), f"{self.path}.{key}".lstrip("."))

    def items(self, optional: bool = False) -> list["Field"]:
        value = [] if optional and not self else self.value
        if not isinstance(value, list):
            raise self.fault("expected a list")
        return [Field(item, f"{self.path}[{n}]") for n, item in enumerate(value)]

    def number(self, characters: int = MAX_CHARACTERS) -> Fraction:
        text = self.value if isinstance(self.value, str) else ""
        limit(len(text), characters, f"{self.path}: the count of characters")
        above, bar, below = text.partition("/")
        for part in [above, below] if bar else [above]:
            if not (literal := LITERAL.fullmatch(part)):
                raise self.fault("expected a number like 0.9 or 9/10")
            limit(abs(int(literal[1] or 0)), MAX_EXPONENT, f"{self.path}: the exponent")
        self.require(Fraction(below or 1) != 0, "it divides by zero")
        return Fraction(above) / Fraction(below or 1)

    def weight(self) -> Fraction:
        self.require((number := self.number()) >= 0, "it is negative")
        return number

    def positive(self) -> Fraction:
        self.require((number := self.number()) > 0, "it is not positive")
        return number

    def whole(self, most: int = MAX_COUNT) -> int:
        self.require((number := self.weight()).denominator == 1, "it is not whole")
        limit(number.numerator, most, self.path)
        return number.numerator

    def among(self, choices: range | list[int]) -> int:
        number = self.number()
        allowed = number.denominator == 1 and number.numerator in choices
        self.require(allowed, f"it is not in {choices}")
        return number.numerator

    def distribution(self, key: str | None = None) -> list[Fraction]:
        """The items of this list, or their members of that name, which sum to 1."""
        weights = [(item[key] if key else item).weight() for item in self.items()]
        common_denominator(weights, MAX_STAKE_BITS)
        self.require(sum(weights) == 1, "the weights do not sum to 1")
        return weights


def members(pairs: list[tuple[str, object]]) -> dict[str, object]:
    if not all(key.isascii() and key.isprintable() for key, _ in pairs):
        raise ValueError("a key is not plain ASCII")
    found = {key.strip().lower(): value for key, value in pairs}
    if len(found) < len(pairs):
        raise ValueError("a key appears twice in one object")
    return found


def refuse_constant(name: str) -> None:
    raise ValueError(f"{name} is not JSON")


class Claim(NamedTuple):
    kind: str
    beta: Fraction
    lengths: list[int]
    bound: Fraction
    file: Field


def read_claim(path: str) -> Claim:
    with open(path, "rb") as stream:
        contents = stream.read(MAX_BYTES + 1)
    limit(len(contents), MAX_BYTES, "the count of bytes")
    try:
        # Numbers stay text, so that none passes through a float.
        document = json.loads(
            contents.decode("utf-8-sig"),
            object_pairs_hook=members,
            parse_float=str,
            parse_int=str,
            parse_constant=refuse_constant,
        )
    except (UnicodeError, json.JSONDecodeError) as problem:
        raise ValueError(f"it is not plain JSON in UTF-8: {problem}") from None
    except RecursionError:
        raise TooLarge("its JSON is nested too deeply") from None
    file = Field(document)
    formats = [f"storybound-{kind}" for kind in CHECKERS]
    file["format"].require(file["format"].value in formats, f"it is not in {formats}")
    file["version"].among([1])
    beta = file["beta"].number()
    file["beta"].require(0 < beta < 1, "it is not strictly between 0 and 1")
    lengths = sorted(length.whole() for length in file["lengths"].items())
    file["lengths"].require(min(lengths, default=0) > 0, "give positive lengths")
    kind = str(file["format"].value).removeprefix("storybound-")
    if kind != "certificate":
        file["lengths"].require(len(set(lengths)) == len(lengths), "one appears twice")
    return Claim(kind, beta, lengths, file["bound"].number(MAX_BOUND_CHARACTERS), file)


def read_potential(potential: Field, length: int) -> list[Fraction]:
    numbers = [item.number() for item in potential.items()]
    potential.require(len(numbers) == length, f"give {length} numbers")
    return numbers


# Renewals: "Nothing beats c(k)"


def check_renewal(claim: Claim) -> Fraction:
    """The greatest left side of the renewal inequality."""
    k = claim.file["length"].among(claim.lengths)
    gaps = claim.file["gaps"].distribution()
    potential = read_potential(claim.file["potential"], k)
    common_denominator(gaps + potential)
    limit(len(gaps), MAX_COUNT, "the count of gaps")
    limit(k * (len(gaps) + 1) * len(gaps), MAX_TERMS, "the count of terms")

    def left_side(busy: int, wait: int) -> Fraction:
        mean = Fraction(0)
        for gap, probability in enumerate(gaps, start=1):
            free_at = wait + k if gap > wait else busy
            mean += probability * potential[max(0, free_at - gap)]
        return claim.beta**wait + mean - potential[busy]

    return max(
        left_side(busy, wait)
        for busy in range(k)
        for wait in range(busy, max(busy, len(gaps)) + 1)
    )


# Guarantees: "Lag algorithms"

Mixture = list[tuple[Fraction, int]]


class Route(NamedTuple):
    weight: Fraction
    lags: list[int]
    books: int | None


class Plan(NamedTuple):
    length: int
    routes: list[Route]
    then: list[Mixture]
    source: Field


class Mode(NamedTuple):
    lags: list[Fraction]
    plans: list[Plan]


def read_route(route: Field, weight: Fraction, length: int) -> Route:
    route.require(bool(route["books"]) != bool(route["lags"]), "give books or lags")
    if route["lags"]:
        lags = [lag.whole() for lag in route["lags"].items()]
        route.require(len(lags) == length, "give one lag for each unit")
        return Route(weight, lags, None)
    first, books = route["lag"].whole(), route["books"].among(range(length))
    route.require(first >= books, "its lag falls below 0")
    lags = [first - unit + (length if unit > books else 0) for unit in range(length)]
    return Route(weight, lags, books)


def read_plan(plan: Field, lengths: list[int], modes: range) -> Plan:
    length = plan["length"].among(lengths)
    weights = plan["routes"].distribution("weight")
    entries = zip(plan["routes"].items(), weights, strict=True)
    routes = [read_route(route, weight, length) for route, weight in entries]
    then = []
    for mixture in plan["then"].items():
        named = [part["mode"].among(modes) for part in mixture.items()]
        then.append(list(zip(mixture.distribution("weight"), named, strict=True)))
    plan["then"].require(len(then) == length - 1, f"give {length - 1} mixtures")
    return Plan(length, routes, then, plan)


def read_modes(claim: Claim) -> list[Mode]:
    entries = claim.file["modes"].items()
    claim.file["modes"].require(len(entries) > 0, "give at least one")
    limit(len(entries), MAX_COUNT, "the count of modes")
    modes, indices = [], range(len(entries))
    for mode in entries:
        plans = [read_plan(p, claim.lengths, indices) for p in mode["plans"].items()]
        covered = sorted(plan.length for plan in plans)
        mode["plans"].require(covered == claim.lengths, "give one for each length")
        limit(len(mode["lags"].items()), MAX_COUNT, "the count of lags")
        modes.append(Mode(mode["lags"].distribution(), plans))
    return modes


def check_plan(plan: Plan, own: int, modes: list[Mode]) -> None:
    """Requires legal routes, and each unit's lag to be distributed as stated."""
    for unit, mixture in enumerate([[(Fraction(1), own)], *plan.then]):
        excess: dict[int, Fraction] = defaultdict(Fraction)
        for weight, lags, books in plan.routes:
            least = lags[unit] - 1 + (plan.length if unit == books else 0)
            legal = lags[(unit + 1) % plan.length] >= least
            plan.source.require(legal, f"a route is illegal at unit {unit}")
            excess[lags[unit]] += weight
        for weight, mode in mixture:
            for lag, probability in enumerate(modes[mode].lags):
                excess[lag] -= weight * probability
        as_stated = not any(excess.values())
        plan.source.require(as_stated, f"the lag of unit {unit} is not as stated")


def plan_ratios(plan: Plan, beta: Fraction) -> Iterator[Fraction]:
    """(r_0 + β r_1 + … + β^j r_j) / G(j + 1), for each j."""
    earned = Fraction(0)
    for unit in range(plan.length):
        for weight, lags, books in plan.routes:
            if books == unit:
                earned += weight * beta ** (unit + lags[unit])
        yield earned * (1 - beta**plan.length) / (1 - beta ** (unit + 1))


def check_guarantee(claim: Claim) -> Fraction:
    modes = read_modes(claim)
    plans = [plan for mode in modes for plan in mode.plans]
    parts = [part for plan in plans for mixture in plan.then for part in mixture]
    weights = [route.weight for plan in plans for route in plan.routes]
    weights += [weight for weight, _ in parts]
    common_denominator(weights + [share for mode in modes for share in mode.lags])
    terms = sum(len(modes[mode].lags) for _, mode in parts)
    terms += sum(plan.length * len(plan.routes) for plan in plans)
    limit(terms, MAX_TERMS, "the count of terms")
    for own, mode in enumerate(modes):
        for plan in mode.plans:
            check_plan(plan, own, modes)
    return min(ratio for plan in plans for ratio in plan_ratios(plan, claim.beta))


# Lists of instances, and forests: "Forests" and "What the checker of instances assumes"

# A job is (value, length, endless), with its value made whole. A state is the busy time
# and the pending jobs, best first.
Job = tuple[int, int, bool]
State = tuple[int, tuple[Job, ...]]


@dataclass(eq=False)
class Node:
    """One step of a history. A new tier makes all earlier jobs worthless (fact 1)."""

    parent: "Node | None"
    jobs: list[tuple[Fraction, int, bool]]
    new_tier: bool = False
    ends: list[tuple[Fraction, Fraction]] = field(default_factory=list)  # weight, flood
    restarts: list[tuple[Fraction, int]] = field(default_factory=list)  # weight, forest

    def __post_init__(self) -> None:
        self.time: int = self.parent.time + 1 if self.parent else 0
        self.released: list[int] = [length for _, length, _ in self.jobs]
        self.released += self.parent.released if self.parent else []
        limit(len(self.released), MAX_COUNT, "the count of jobs in a history")


class Forest(NamedTuple):
    potential: list[Fraction]
    nodes: list[Node]  # each after its parent


def useful(jobs: tuple[Job, ...]) -> Iterator[Job]:
    """Best first, but for those behind an endless job of their length (fact 2)."""
    endless_lengths = set()
    for job in sorted(jobs, reverse=True):
        _, length, endless = job
        if length not in endless_lengths:
            yield job
        if endless:
            endless_lengths.add(length)


class Game:
    """The moves at the nodes of some forests. All rewards share one arbitrary unit."""

    def __init__(self, claim: Claim, nodes: list[Node]) -> None:
        benchmark = claim.file["benchmark"]
        benchmark.require(benchmark.value in BENCHMARKS, f"it is not in {BENCHMARKS}")
        self.preemptive = benchmark.value == "preemptive"
        span = max(node.time + sum(node.released) for node in nodes)
        steps = span + max(claim.lengths) + 1
        limit(steps, MAX_STEPS, "the count of steps")
        above, below = claim.beta.as_integer_ratio()
        # In proportion to β^t, and so to what a value of 1 earns from t on for ever.
        self.tail: list[int] = [above**t * below ** (steps - t) for t in range(steps)]
        values = [value for node in nodes for value, _, _ in node.jobs]
        values += [flood for node in nodes for _, flood in node.ends]
        self.unit = common_denominator(values)
        greatest = int(max(values) * self.unit)
        limit(greatest.bit_length(), MAX_VALUE_BITS, "the count of bits in a value")
        self.states = self.bits = self.work = 0

    def arrivals(self, node: Node) -> tuple[Job, ...]:
        return tuple((int(v * self.unit), n, endless) for v, n, endless in node.jobs)

    def moves(
        self, node: Node, arrivals: tuple[Job, ...], state: State
    ) -> list[tuple[int, State]]:
        """Idling, and starting the best job of each length (fact 2), with rewards."""
        busy, pending = state
        if arrivals:
            pending = tuple(useful(arrivals if node.new_tier else pending + arrivals))
        moves = [(0, (max(0, busy - 1), pending))]
        tried = set()
        for place, (value, length, endless) in enumerate(() if busy else pending):
            if length not in tried:
                tried.add(length)
                reward = value * (self.tail[node.time] - self.tail[node.time + length])
                left = pending if endless else pending[:place] + pending[place + 1 :]
                moves.append((reward, (length - 1, left)))
        return moves

    def finish(self, node: Node, state: State, flood: int) -> int:
        """What descending value earns after the node's step (fact 3)."""
        busy, pending = state
        time, reward = node.time + 1 + busy, 0
        for value, length, endless in pending:
            if endless or value <= flood:
                flood = max(flood, value)
                break
            reward += value * (self.tail[time] - self.tail[time + length])
            time += length
        return reward + flood * self.tail[time]

    def spend(self, node: Node, states: int, bits: int) -> None:
        self.states += states
        self.bits += states * bits
        visits = states * (1 + len(node.ends) + len(node.restarts))
        product = (bits + OVERHEAD_BITS) * (self.tail[0].bit_length() + OVERHEAD_BITS)
        self.work += visits * (1 + len(node.released)) * product
        limit(self.states, MAX_STATES, "the count of states")
        limit(self.bits, MAX_STATE_BITS, "the count of bits in their scores")
        limit(self.work, MAX_WORK, "the work")

    def stakes(self, nodes: list[Node]) -> dict[Node, list[tuple[Fraction, int]]]:
        """For each end, its weight over its benchmark's reward, and its flood."""
        best: dict[Node, dict[State, int]] = {}
        stakes: dict[Node, list[tuple[Fraction, int]]] = {node: [] for node in nodes}
        for node in nodes:
            arrivals = self.arrivals(node)
            if self.preemptive:
                arrivals = tuple((v, 1, e) for v, n, e in arrivals for _ in range(n))
            before: dict[State, int] = {(0, ()): 0}
            if node.parent and not node.new_tier:
                before = best[node.parent]
            self.spend(node, len(before), self.tail[0].bit_length())
            after = best.setdefault(node, {})
            for state, earned in before.items():
                moves = self.moves(node, arrivals, state)
                # opt* never idles, and with units alone there is one other move.
                for reward, reached in moves[-1:] if self.preemptive else moves:
                    after[reached] = max(after.get(reached, 0), earned + reward)
            for weight, value in node.ends:
                flood = int(value * self.unit)
                benchmark = max(after[s] + self.finish(node, s, flood) for s in after)
                stakes[node].append((weight / benchmark, flood))
        return stakes

    def replies(self, forest: Forest, forests: list[Forest]) -> list[Fraction]:
        """V(b): the best score on one forest, from each busy time b."""
        stakes = self.stakes(forest.nodes)
        numbers = [stake for ends in stakes.values() for stake, _ in ends]
        for weight, named in (r for node in forest.nodes for r in node.restarts):
            numbers += [weight * number for number in forests[named].potential]
        scale = common_denominator(numbers, MAX_STAKE_BITS)

        # The states after each node's step. None stands for the time before the first.
        starts: list[State] = [(busy, ()) for busy in range(len(forest.potential))]
        states: dict[Node | None, set[State]] = {None: set(starts)}
        for node in forest.nodes:
            arrivals, before = self.arrivals(node), states[node.parent]
            self.spend(node, len(before), scale.bit_length())
            states[node] = {s for b in before for _, s in self.moves(node, arrivals, b)}

        # A start earns in every end at or below its node, short of a new tier.
        at_stake: dict[Node | None, int] = defaultdict(int)
        scores: dict[Node | None, dict[State, int]]
        scores = defaultdict(lambda: defaultdict(int))
        for node in reversed(forest.nodes):
            score = scores[node]
            for stake, flood in stakes[node]:
                at_stake[node] += (whole_stake := int(stake * scale))
                for state in states[node]:
                    score[state] += whole_stake * self.finish(node, state, flood)
            for weight, named in node.restarts:
                costs = [int(weight * h * scale) for h in forests[named].potential]
                for state in states[node]:
                    score[state] -= costs[state[0]]
            arrivals = self.arrivals(node)
            for state in states[node.parent]:
                scores[node.parent][state] += max(
                    at_stake[node] * reward + score[reached]
                    for reward, reached in self.moves(node, arrivals, state)
                )
            at_stake[node.parent] += 0 if node.new_tier else at_stake[node]
            del scores[node], states[node]
        return [Fraction(scores[None][start], scale) for start in starts]


def ceiling(claim: Claim, forests: list[Forest]) -> Fraction:
    """Σ_r max_b (V_r(b) + Y_r · h_r(b)) / Z."""
    nodes = [node for forest in forests for node in forest.nodes]
    ends = [weight for node in nodes for weight, _ in node.ends]
    restarts = [restart for node in nodes for restart in node.restarts]
    claim.file["forests"].require(any(ends), "no end has a positive weight")
    limit(len(nodes), MAX_NODES, "the count of nodes")
    limit(len(restarts) * max(claim.lengths), MAX_TERMS, "the count of terms")
    common_denominator(ends + [weight for weight, _ in restarts], MAX_STAKE_BITS)
    game, terms = Game(claim, nodes), []
    for index, forest in enumerate(forests):
        named = sum(weight for weight, target in restarts if target == index)
        replies = game.replies(forest, forests)
        terms += [max(v + named * forest.potential[b] for b, v in enumerate(replies))]
    common_denominator(terms, MAX_STAKE_BITS)
    return Fraction(sum(terms), sum(ends))


def read_node(entry: Field, earlier: list[Node], claim: Claim, forests: range) -> Node:
    parent = None
    if entry["parent"]:
        parent = earlier[entry["parent"].among(range(len(earlier)))]
    jobs = []
    for job in entry["jobs"].items(optional=True):
        endless = job["endless"].value
        job["endless"].require(endless in (True, False, None), "give true or false")
        length = job["length"].among(claim.lengths)
        jobs.append((job["value"].positive(), length, endless is True))
    node = Node(parent, jobs)
    for end in entry["ends"].items(optional=True):
        end.require(bool(end["flood"] or node.released), "there is nothing to earn")
        flood = end["flood"].positive() if end["flood"] else Fraction(0)
        node.ends.append((end["weight"].weight(), flood))
    for restart in entry["restarts"].items(optional=True):
        named = restart["forest"].among(forests)
        node.restarts.append((restart["weight"].weight(), named))
    return node


def check_forest(claim: Claim) -> Fraction:
    entries, k = claim.file["forests"].items(), max(claim.lengths)
    limit(len(entries), MAX_COUNT, "the count of forests")
    forests = []
    for entry in entries:
        given = entry["potential"]
        potential = read_potential(given, k) if given else [Fraction(0)] * k
        given.require(potential == sorted(potential), "it falls")
        nodes: list[Node] = []
        for node in entry["nodes"].items(optional=True):
            nodes.append(read_node(node, nodes, claim, range(len(entries))))
        forests.append(Forest(potential, nodes))
    return ceiling(claim, forests)


def check_certificate(claim: Claim) -> Fraction:
    """Instances share a node for as long as an algorithm cannot tell them apart."""
    instances = claim.file["instances"]
    weights = instances.distribution("weight")
    tree: dict[tuple[Node | None, tuple[tuple[Fraction, int, int], ...]], Node] = {}
    last_nodes, steps = [], 0
    for instance in instances.items():
        batches = defaultdict(list)
        for job in instance["jobs"].items():
            length = job["length"].among(claim.lengths)
            tier = job["tier"].whole() if job["tier"] else 0
            arrival = job["arrival"].whole(MAX_STEPS)
            batches[arrival].append((job["value"].positive(), length, tier))
        instance["jobs"].require(len(batches) > 0, "give at least one")
        steps += max(batches) + 1
        limit(steps, MAX_TERMS, "the count of steps in all instances")
        node, top = None, 0
        for time in range(max(batches) + 1):
            batch = tuple(sorted(batches[time]))
            old_top, top = top, max([top, *(tier for _, _, tier in batch)])
            jobs = [(value, n, False) for value, n, tier in batch if tier == top]
            node = tree.setdefault((node, batch), Node(node, jobs, top > old_top))
            limit(len(tree), MAX_NODES, "the count of nodes")
        last_nodes.append(node)
    for node, weight in zip(last_nodes, weights, strict=True):
        # Nobody says that an instance is over, while another may still follow it.
        while (node, ()) in tree:
            node = tree[node, ()]
        assert node is not None
        node.ends.append((weight, Fraction(0)))
    return ceiling(claim, [Forest([Fraction(0)], list(tree.values()))])


# Chains: "Chains with rents" in docs/exact-ratios.md


class Link(NamedTuple):
    """A node of a chain."""

    length: int
    rent: Fraction
    pays: dict[int, Fraction]
    next: dict[int, Fraction]  # only those of a positive probability
    source: Field


class Sums:
    """Adds up products of fractions, until that has been too much work."""

    def __init__(self) -> None:
        self.work = 0

    def of_products(self, pairs: Iterable[tuple[Fraction, Fraction]]) -> Fraction:
        total = Fraction(0)
        for left, right in pairs:
            total += left * right
            parts = [n for x in (left, right, total) for n in x.as_integer_ratio()]
            self.work += (max(n.bit_length() for n in parts) + OVERHEAD_BITS) ** 2
            limit(self.work, MAX_CHAIN_WORK, "the work")
        return total


def read_link(entry: Field, lengths: list[int], nodes: range) -> Link:
    pays = {
        pay["length"].among(lengths): pay["amount"].positive()
        for pay in entry["pays"].items()
    }
    is_distinct = len(pays) == len(entry["pays"].items())
    entry["pays"].require(is_distinct, "a length appears twice")
    weights = entry["next"].distribution("probability")
    following: dict[int, Fraction] = {}
    for step, weight in zip(entry["next"].items(), weights, strict=True):
        node = step["node"].among(nodes)
        if weight:
            following[node] = following.get(node, 0) + weight
    length = entry["length"].among(lengths)
    return Link(length, entry["rent"].weight(), pays, following, entry)


def read_chain(claim: Claim) -> list[Link]:
    benchmark, entries = claim.file["benchmark"], claim.file["nodes"].items()
    benchmark.require(benchmark.value == "preemptive", "it is not 'preemptive'")
    claim.file["nodes"].require(len(entries) > 0, "give at least one")
    limit(len(entries), MAX_CHAIN_NODES, "the count of nodes")
    chain = [read_link(entry, claim.lengths, range(len(entries))) for entry in entries]
    used = {length for link in chain for length in (link.length, *link.pays)}
    for link in chain:
        link.source["pays"].require(set(link.pays) == used, f"give those of {used}")

    edges = [(q, to) for q, link in enumerate(chain) for to in link.next]
    for directed in (edges, [(to, q) for q, to in edges]):
        reached = reached_from_first(directed)
        for q, link in enumerate(chain):
            link.source.require(q in reached, "no round trip from node 0 meets it")
    return chain


def reached_from_first(edges: list[tuple[int, int]]) -> set[int]:
    targets = defaultdict(set)
    for source, target in edges:
        targets[source].add(target)
    reached, newest = {0}, {0}
    while newest:
        newest = {target for source in newest for target in targets[source]} - reached
        reached |= newest
    return reached


def stationary_law(chain: list[Link], sums: Sums) -> list[Fraction]:
    """State reduction: the chain skips one node after another, until one is left."""
    rows = {q: dict(link.next) for q, link in enumerate(chain)}
    one, skipped = Fraction(1), []
    while len(rows) > 1:
        # A node with few neighbours adds few edges.
        entries = Counter(to for row in rows.values() for to in row)
        node = min(rows, key=lambda q: entries[q] * len(rows[q]))
        exits = rows.pop(node)
        leaves = one - exits.pop(node, 0)
        visits = {q: row.pop(node) / leaves for q, row in rows.items() if node in row}
        for q, to in itertools.product(visits, exits):
            direct = rows[q].get(to, Fraction(0))
            rows[q][to] = sums.of_products([(one, direct), (visits[q], exits[to])])
        skipped.append((node, visits))
    law = dict.fromkeys(rows, one)
    for node, visits in reversed(skipped):
        law[node] = sums.of_products((law[q], count) for q, count in visits.items())
    return [law[q] for q in range(len(chain))]


def check_chain(claim: Claim) -> Fraction:
    """R / X, if (R) and (K) hold at every node."""
    chain, sums, beta = read_chain(claim), Sums(), claim.beta
    lengths = chain[0].pays.keys()
    rents = [Fraction(0)] * len(chain)
    for steps in range(1, max(lengths) + 1):
        rents = [
            link.rent + sums.of_products((p, rents[to]) for to, p in link.next.items())
            for link in chain
        ]
        for q, link in enumerate(chain):
            if link.pays.get(steps, 0) > rents[q]:
                raise Broken(f"node {q}, check (R), for length {steps}")

    def ratio(link: Link, to: int, length: int) -> Fraction:
        return sums.of_products([(chain[to].pays[length], 1 / link.pays[length])])

    for q, link in enumerate(chain):
        least = {to: min(ratio(link, to, n) for n in lengths) for to in link.next}
        if sums.of_products((p, least[to]) for to, p in link.next.items()) < beta:
            raise Broken(f"node {q}, check (K)")

    law = stationary_law(chain, sums)
    values = [q.pays[q.length] * (1 - beta) / (1 - beta**q.length) for q in chain]
    mean_rent = sums.of_products(zip(law, (link.rent for link in chain), strict=True))
    return mean_rent / sums.of_products(zip(law, values, strict=True))


# The verdict

CHECKERS = {
    "certificate": check_certificate,
    "renewal": check_renewal,
    "guarantee": check_guarantee,
    "forest": check_forest,
    "chain": check_chain,
}
SHORT = 10**12  # A fraction of smaller terms is printed in full.


def shown(number: Fraction, exact: bool) -> str:
    if exact or max(abs(number.numerator), number.denominator) < SHORT:
        return str(number)
    return f"about {Decimal(number.numerator) / number.denominator:.12g}"


def check(path: str, exact: bool) -> int:
    """Prints the verdict on one file, and returns its exit code."""
    name = path if path.isprintable() else ascii(path)
    broken = None
    try:
        claim = read_claim(path)
        limit(claim.beta.denominator.bit_length(), MAX_BETA_BITS, "the bits of beta")
        proved = CHECKERS[claim.kind](claim)
    except Broken as failed_check:
        broken, proved = failed_check, Fraction(1)
    except (OSError, ValueError) as problem:
        print(f"error: {name}: {problem}", file=sys.stderr)
        return 3 if isinstance(problem, TooLarge) else 2
    if claim.kind == "guarantee":
        valid, says = proved >= claim.bound, "a guarantee against opt*"
    else:
        is_opt = claim.kind == "renewal" or claim.file["benchmark"].value == "opt"
        valid = proved <= claim.bound and not broken
        says = f"a ceiling against {'opt' if is_opt else 'opt*'}"
    print(f"{name}: {'valid' if valid else 'INVALID'}")
    print(f"  claim   {says}, for lengths {claim.lengths} at beta {claim.beta}")
    print(f"  bound   {shown(claim.bound, exact)}")
    if broken:
        print(f"  broken  at {broken}")
    print(f"  proved  {shown(proved, exact)}")
    return 0 if valid else 1


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", metavar="FILE")
    parser.add_argument("--exact", action="store_true", help="print long fractions too")
    options = parser.parse_args(arguments)
    sys.set_int_max_str_digits(0)  # The limits above take the place of Python's.
    return max(check(path, options.exact) for path in options.files)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
