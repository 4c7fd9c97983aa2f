"""The exceptions beyond plain ``ValueError``."""


class LimitError(ValueError):
    """The input is past one of the stated limits."""


class FileError(OSError, ValueError):
    """A file could not be read or written."""
