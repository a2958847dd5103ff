"""The one exception of the package, and its warnings."""
import enum
import re
import sys
import warnings
from types import FrameType
from typing import Any, Optional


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


class WarningCode(enum.IntEnum):
    """What is doubtful; the same as in C++."""

    ROUNDING = 0
    TIGHT_BEND = 1
    SELF_CROSSING = 2
    FAILING_SPANS = 3
    CONTRARY_TANGENTS = 4
    SPIKES = 5
    EXTRA_INFLECTIONS = 6
    LEAVES_FACE = 7
    INVALID_MODEL = 8
    BEYOND_WITHIN = 9
    OVERLAP = 10
    OPEN_OUTLINE = 11


class GeometryWarning(UserWarning):
    """What is doubtful about a curve or a cut, and what to do about it.

    `message_from_one` is the message with the points counted from 1.
    """

    def __init__(self, message: str, code: int, message_from_one: str) -> None:
        super().__init__(message)
        self.code = WarningCode(code)
        self.message_from_one = message_from_one

    def __reduce__(self) -> tuple[Any, ...]:
        return GeometryWarning, (str(self), self.code, self.message_from_one)


def warn_caller(warning: Warning) -> None:
    """Gives the warning at the line that called into the package."""
    level = 1
    frame: Optional[FrameType] = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(warning, stacklevel=level)


#: The file readers are the tool's too, and name its flags. These are each flag, and the keyword that stands for it.
_KEYWORDS = [(re.compile(rf"(?<!\S)--{flag}\b"), keyword) for flag, keyword in [
    (r"columns (\w+(?:,\w+)+)", r'columns="\1"'),
    (r"decimal (point|comma)", r'decimal="\1"'),
    (r"unit (mm|cm|m|km|um|in|ft)", r'unit="\1"'),
    (r"curve-column (\d+)", r"curve_column=\1"),
    (r"curve-column", "curve_column"),
    (r"blank-splits", "blank_splits=True"),
    (r"accept-damage", "Shape(path, accept_damage=True)"),
    (r"(columns|decimal|unit)", r"\1="),
]]


def with_keywords(message: str) -> str:
    for flag, keyword in _KEYWORDS:
        message = flag.sub(keyword, message)
    return message


def error_from_native(message: str, code: int, index: Optional[int], message_from_one: str) -> Error:
    """The native module raises what this returns."""
    return Error(with_keywords(message), code, index, with_keywords(message_from_one))
