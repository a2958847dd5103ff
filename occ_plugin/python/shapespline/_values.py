"""Points and numbers on their way to the native module and back."""
import operator
from typing import Any, Iterable, Mapping, Optional, Sequence, Union

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import Error, ErrorCode
from ._kinds import is_workplane
from ._occt import binding_of

Array = NDArray[np.float64]
Fields = dict[str, Any]
#: Two or three numbers, or a point, a vector or a vertex of FreeCAD, CadQuery, OCP or pythonocc.
Vector = Union[Array, Sequence[float], Any]
Points = Union[Array, Iterable[Vector]]
Numbers = Union[float, Array, Sequence[float]]
#: Negative ones count from the end. A mask of booleans, one for each point, will do too.
Indices = Optional[Sequence[int]]
Tangents = Optional[Mapping[int, Vector]]
Triple = tuple[float, float, float]


def array_of(data: bytes, columns: int = 0) -> Array:
    """It cannot be changed."""
    values = np.frombuffer(data, np.float64)
    return values.reshape(-1, columns) if columns else values


def _refuse_masked(values: Any, name: str) -> None:
    """The numbers under a mask mean nothing, and to leave them out would shift every index."""
    if hasattr(values, "mask") and isinstance(values, np.ma.MaskedArray) and values.mask.any():
        row = int(np.argwhere(np.atleast_1d(values.mask))[0][0])
        raise Error(f"row {row} of the {name} is masked; fill it, or leave it out", ErrorCode.NOT_FINITE, row,
                    f"row {row + 1} of the {name} is masked; fill it, or leave it out")


def doubles_of(values: Any, name: str) -> Array:
    """As the native module reads them: contiguous, aligned, and in the processor's byte order."""
    _refuse_masked(values, name)
    array = np.asarray(values)
    if array.dtype.kind == "c":
        raise Error(f"the {name} are complex numbers; give their parts as columns", ErrorCode.INVALID_GEOMETRY)
    array = np.ascontiguousarray(array, np.float64)
    # The view drops a byte order that is spelt out, though it is the processor's own.
    return (array if array.flags.aligned else array.copy()).view(np.float64)


def coordinates_of(point: Any) -> Any:
    """Those of a host's point, vector or vertex. Anything else is taken for a sequence of numbers."""
    if is_workplane(point):
        if point.size() != 1:
            raise Error(f"a workplane that stands for one point has {point.size()} items", ErrorCode.INVALID_GEOMETRY)
        point = point.val()
    point = getattr(point, "wrapped", point)
    binding = binding_of(point)
    if binding is not None:
        if point.ShapeType() != binding["TopAbs_VERTEX"]:
            raise TypeError("a shape that stands for a point must be a vertex")
        point = binding.static("BRep_Tool", "Pnt")(binding.typed(point))
    elif hasattr(point, "Transformation"):  # A location, as CadQuery's arrays of points have them.
        point = point.Transformation().TranslationPart()
    if not hasattr(point, "X"):
        _refuse_masked(point, "coordinates")
        return point
    coordinates = [getattr(point, axis) for axis in "XYZ" if hasattr(point, axis)]
    return [coordinate() if callable(coordinate) else coordinate for coordinate in coordinates]


def _rows_of_sequence(points: Any) -> Array:
    if not isinstance(points, (list, tuple)):
        points = points.vals() if is_workplane(points) else list(points)
    try:
        return array_of(*_native.flatten(points))
    except TypeError:  # They are not plain numbers, which are read the fastest.
        return array_of(*_native.flatten([coordinates_of(point) for point in points]))


def rows_of(points: Points) -> Array:
    """Two or three columns, as they were given."""
    try:
        rows = doubles_of(points, "points") if hasattr(points, "__array__") else _rows_of_sequence(points)
    except Error:
        raise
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
    return with_z(rows_of(points))


def with_z(rows: Array) -> Array:
    return rows if rows.shape[1] == 3 else np.column_stack([rows, np.zeros(len(rows))])


def on_support(points: Points, uv: bool) -> Array:
    """The native module takes pairs for (u, v)."""
    rows = rows_of(points) if uv else in_space(points)
    if uv and rows.shape[1] != 2 and len(rows) > 0:
        raise Error("uv takes pairs, but the points have three coordinates")
    return rows


def indices_of(given: Any, name: str, count: int, counted: str = "points") -> list[int]:
    """One index, several, or a mask with a boolean for each of `count` things."""
    _refuse_masked(given, name)
    items = list(given) if np.iterable(given) else [given]
    booleans = [isinstance(item, (bool, np.bool_)) for item in items]
    if any(booleans):
        if not all(booleans) or len(items) != count:
            raise Error(f"as a mask, {name} needs a boolean for each of the {count} {counted}; it has {sum(booleans)}")
        return [index for index, chosen in enumerate(items) if chosen]
    try:
        return [operator.index(item) for item in items]
    except TypeError:
        raise TypeError(f"{name} takes indices, not {given!r}") from None


def _plain_option(name: str, value: Any, count: int) -> Any:
    if name in ("corners", "exact_points"):
        return indices_of(value, name, count)
    if name == "tangents" and isinstance(value, Mapping):
        return {index: tuple(coordinates_of(direction)) for index, direction in value.items()}
    _refuse_masked(value, name)
    return value if isinstance(value, (int, float, str)) else coordinates_of(value)


def plain_options(options: Fields, count: int = 0) -> Fields:
    """Those that are given, with hosts' vectors as numbers, and masks over `count` points as indices."""
    return {name: _plain_option(name, value, count) for name, value in options.items() if value is not None}


def options_of(arguments: Fields, *others: str) -> Fields:
    """A function's `locals()`, taken before it has any of its own, without the arguments that are no options."""
    return {name: value for name, value in arguments.items() if value is not None and name not in others}
