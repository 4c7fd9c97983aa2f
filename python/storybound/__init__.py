"""Exact bounds, adversaries and certificates for online non-preemptive story
scheduling.

Each function mirrors a command of the ``storybound`` program. Numbers go in as
``Fraction``, ``str``, ``int`` or ``float`` (0.9 means 9/10). They come out as
``Fraction`` where they are exact, and as ``Enclosure`` otherwise.

>>> import storybound as sb
>>> sb.game(3, 0.5).value
Fraction(49, 76)
"""

from ._ceiling import Ceiling, ceiling
from ._commands import bounds, conjecture, design, explore, game, run, search, verify
from ._errors import FileError, LimitError
from ._numbers import Enclosure
from ._policy import Policy, policy
from ._results import (
    Best,
    BothSides,
    Bounds,
    Certificate,
    Conjecture,
    Design,
    Exploration,
    Explored,
    Game,
    Job,
    LieWitness,
    Performance,
    Run,
    Search,
    Verdict,
)
from ._rules import Rules
from ._simulate import Simulation, simulate
from ._threads import guard_forks as _guard_forks
from ._turn import KnownJob, Turn, Value
from ._variant import Variant, variant
from ._views import Result

# The reference has this order: the functions, their results, and what they take.
__all__ = [  # noqa: RUF022
    "game",
    "bounds",
    "conjecture",
    "run",
    "search",
    "simulate",
    "policy",
    "design",
    "ceiling",
    "explore",
    "variant",
    "verify",
    "Result",
    "Game",
    "Best",
    "Bounds",
    "BothSides",
    "Conjecture",
    "Run",
    "Performance",
    "Search",
    "LieWitness",
    "Simulation",
    "Policy",
    "Design",
    "Exploration",
    "Explored",
    "Ceiling",
    "Variant",
    "Verdict",
    "Certificate",
    "Job",
    "Enclosure",
    "Turn",
    "KnownJob",
    "Value",
    "Rules",
    "LimitError",
    "FileError",
]

_guard_forks()
