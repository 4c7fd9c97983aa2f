"""What an algorithm may know in a turn, and the record of what it looked at.

The core remembers each move under what was read to make it, and reuses the move
wherever those reads come out the same. So whatever tells an algorithm anything of the
turn must be recorded here. ``src/algorithm/read.rs`` takes the record.
"""

# A read is one int, since that is the cheapest thing to record: its kind, plus KINDS
# times its subject. Jobs go by their place among the arrivals.
KINDS = 16
# These have no subject.
TIME = 0
ARRIVED = 1
PENDING = 2
# A job came from somewhere other than this turn's list of pending jobs.
KEPT_JOB = 3
# The subject is a job.
PLACE = 4
ARRIVAL = 5
LENGTH = 6
# The subject is two jobs: the first times PLACES, plus the second.
ORDER = 7
# The subject is the step from which opt* was read.
PREEMPTIVE = 8

# More than an instance has jobs.
PLACES = 1 << 24


class NeedsMore(BaseException):
    """Ends a turn, so that it can be played again with ``missing`` known."""

    def __init__(self, missing: str) -> None:
        self.missing = missing


class Knowledge:
    """What the core has told of the current turn, beyond the jobs themselves."""

    __slots__ = ("ranks", "reads", "units", "values")

    def __init__(self) -> None:
        # By place among the arrivals. The best job so far has rank 0.
        self.ranks: list[int] = []
        self.values: list[str] | None = None
        # The time and the job's place, for each step of opt* so far.
        self.units: list[tuple[int, int]] | None = None
        # A dict, to keep each read once and in order.
        self.reads: dict[int, None] = {}
