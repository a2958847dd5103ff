"""Points and numbers on their way to the native module and back."""
from typing import Any, Iterable, Mapping, Optional, Sequence, Union

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import Error, ErrorCode

Array = NDArray[np.float64]
Fields = dict[str, Any]
Vector = Union[Array, Sequence[float]]
Points = Union[Array, Iterable[Vector]]
Numbers = Union[float, Array, Sequence[float]]
Indices = Optional[Sequence[int]]
Tangents = Optional[Mapping[int, Vector]]
Triple = tuple[float, float, float]


def array_of(data: bytes, columns: int = 0) -> Array:
    """It cannot be changed."""
    values = np.frombuffer(data, np.float64)
    return values.reshape(-1, columns) if columns else values


def rows_of(points: Points) -> Array:
    """Two or three columns, as they were given."""
    try:
        is_array = hasattr(points, "__array__")
        rows = np.ascontiguousarray(points, np.float64) if is_array else array_of(*_native.flatten(points))
    except (TypeError, ValueError) as error:
        raise Error(f"the points must all be two numbers, or all three: {error}", ErrorCode.INVALID_GEOMETRY) from None
    if rows.size == 0:
        return np.empty((0, 3))
    if rows.ndim != 2 or rows.shape[1] not in (2, 3):
        raise Error(f"the points must be rows of two or three numbers; their shape is {rows.shape}",
                    ErrorCode.INVALID_GEOMETRY)
    return rows


def in_space(points: Points) -> Array:
    """Pairs get z = 0."""
    rows = rows_of(points)
    return rows if rows.shape[1] == 3 else np.column_stack([rows, np.zeros(len(rows))])


def on_support(points: Points, uv: bool) -> Array:
    """The native module takes pairs for (u, v)."""
    rows = rows_of(points) if uv else in_space(points)
    if uv and rows.shape[1] != 2 and len(rows) > 0:
        raise Error("uv takes pairs, but the points have three coordinates")
    return rows


def options_of(arguments: Fields, *others: str) -> Fields:
    """A function's `locals()`, taken before it has any of its own, without the arguments that are no options."""
    return {name: value for name, value in arguments.items() if value is not None and name not in others}
