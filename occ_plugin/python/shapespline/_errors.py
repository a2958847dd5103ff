"""The one exception of the package."""
import enum
from typing import Optional


class ErrorCode(enum.IntEnum):
    """What went wrong; the same as in C++."""

    TOO_FEW_POINTS = 0
    NOT_FINITE = 1
    INVALID_PARAMETERS = 2
    INVALID_OPTION = 3
    UNSUPPORTED_OPTION = 4
    INVALID_GEOMETRY = 5
    POINT_OFF_FACE = 6
    LEAVES_SURFACE = 7
    NO_SOLUTION = 8
    INVALID_CUT = 9
    LIMIT_EXCEEDED = 10
    CANCELLED = 11
    FILE = 12
    NOT_SEWN = 13


class Error(ValueError):
    """Input that cannot be worked with.

    `index` is the point at fault, or the one that starts the span at fault, or None.
    `message_from_one` is the message with the points counted from 1.
    """

    def __init__(self, message: str, code: int = ErrorCode.INVALID_OPTION, index: Optional[int] = None,
                 message_from_one: Optional[str] = None) -> None:
        super().__init__(message)
        self.code = ErrorCode(code)
        self.index = index
        self.message_from_one = message_from_one or message
