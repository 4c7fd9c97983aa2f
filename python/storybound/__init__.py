"""Exact bounds, adversaries and certificates for online non-preemptive story
scheduling.

Each function mirrors a command of the ``storybound`` program. Numbers go in as
``Fraction``, ``str``, ``int`` or ``float`` (0.9 means 9/10). They come out as
``Fraction`` where they are exact, and as ``Enclosure`` otherwise.

>>> import storybound
>>> storybound.game(3, 0.5).value
Fraction(49, 76)
"""

from ._ceiling import Ceiling, ceiling
from ._commands import bounds, conjecture, design, explore, game, run, search, verify
from ._errors import FileError, LimitError
from ._numbers import Enclosure
from ._results import (
    Bounds,
    Certificate,
    Conjecture,
    Design,
    Exploration,
    Game,
    Job,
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

__all__ = [
    "Bounds",
    "Ceiling",
    "Certificate",
    "Conjecture",
    "Design",
    "Enclosure",
    "Exploration",
    "FileError",
    "Game",
    "Job",
    "KnownJob",
    "LimitError",
    "Performance",
    "Rules",
    "Run",
    "Search",
    "Simulation",
    "Turn",
    "Value",
    "Variant",
    "Verdict",
    "bounds",
    "ceiling",
    "conjecture",
    "design",
    "explore",
    "game",
    "run",
    "search",
    "simulate",
    "variant",
    "verify",
]

_guard_forks()
