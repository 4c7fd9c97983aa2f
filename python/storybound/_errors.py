"""The exceptions beyond plain ``ValueError``."""


class LimitError(ValueError):
    """The input is past one of the stated limits."""


class FileError(OSError, ValueError):
    """A file could not be read or written."""


class Obstacle(Exception):
    """Why an algorithm's moves cannot be merged or remembered. The core catches it."""
