"""Shapes, which are exchanged as BREP text, since their host may have an OCCT of its own."""
import os
import warnings
from typing import Any, Callable, NamedTuple, Optional, Sequence, Union

from . import _native
from ._values import Array, array_of, options_of

Path = Union[str, "os.PathLike[str]"]
#: A `Shape`, a FreeCAD shape, BREP text as str or bytes, or the path of a BREP, STEP or IGES file.
ShapeLike = Any
#: Makes a shape of the kind that was given: a `Shape` for a file.
Maker = Callable[[_native.Shape], ShapeLike]


class Shape:
    """An OCCT shape of any type. It never changes."""

    def __init__(self, shape: ShapeLike, *, accept_damage: bool = False) -> None:
        """From a FreeCAD shape, BREP text or a file. A file that loses a face in reading is refused, unless
        `accept_damage` is set."""
        self._shape: _native.Shape = taken(shape, accept_damage)[0]

    def to_brep(self) -> str:
        """BREP text of format version 1, without a mesh."""
        return self._shape.text()

    def to_freecad(self) -> Any:
        """A `Part.Edge`, a `Part.Solid` and so on."""
        return to_freecad(self._shape)

    def write(self, path: Path, *, accept_damage: bool = False) -> None:
        """Writes a .brep, .step or .iges file, whole or not at all. Faces that would not read back the same are
        refused, unless `accept_damage` is set."""
        self._shape.write(os.fsencode(path), accept_damage)

    def __reduce__(self) -> tuple[Any, ...]:
        return Shape, (self.to_brep(),)


def to_freecad(shape: _native.Shape) -> Any:
    import FreeCAD  # noqa: F401 (Part crashes without it)
    import Part
    result = Part.Shape()
    result.importBrepFromString(shape.text(), False)
    return Part.cast_to_shape(result)


def _is_text(shape: Any) -> bool:
    return isinstance(shape, str) and (not shape or "\n" in shape or shape.startswith(("DBRep_", "CASCADE Top")))


def taken(shape: ShapeLike, accept_damage: bool = False) -> tuple[_native.Shape, Maker]:
    """The native shape, and the way back to its kind."""
    if isinstance(shape, _native.Shape):
        return shape, Shape
    if isinstance(shape, Shape):
        return shape._shape, Shape
    if hasattr(shape, "to_shape"):
        return shape.to_shape()._shape, Shape
    if hasattr(shape, "exportBrepToString"):
        return _native.parse(shape.exportBrepToString().encode()), to_freecad
    if isinstance(shape, (bytes, bytearray)):
        return _native.parse(bytes(shape)), lambda own: own.text().encode()
    if _is_text(shape):
        return _native.parse(shape.encode(errors="replace")), _native.Shape.text
    if isinstance(shape, (str, os.PathLike)):
        own, warning = _native.read(os.fsencode(shape), accept_damage)
        if warning:
            warnings.warn(f"{shape}: {warning.decode(errors='replace')}", stacklevel=3)
        return own, Shape
    raise TypeError(f"expected a FreeCAD shape, BREP text or a path, not {type(shape).__name__}")


class Support:
    """What curves lie on: a face, or the faces of a part. Keep one, and later calls share what earlier ones have
    prepared, also between threads."""

    def __init__(self, shape: ShapeLike, faces: Union[None, int, Sequence[int]] = None) -> None:
        """`faces` are indices into the shape's faces. One index is a face that stands alone, and a list is a part."""
        if isinstance(shape, Support):
            self._model: _native.Shape = shape._model
            self._make: Maker = shape._make
        else:
            self._model, self._make = taken(shape)
        chosen: Any = faces
        alone = faces is not None and not hasattr(faces, "__len__")
        self._ground = _native.Ground(self._model, [chosen] if alone else chosen, alone)


def support_of(support: Union[Support, ShapeLike]) -> Support:
    return support if isinstance(support, Support) else Support(support)


class Size(NamedTuple):
    """Areas and perimeters are those of the faces, in their order."""

    area: float
    volume: float
    areas: Array
    perimeters: Array


def measure_size(shape: ShapeLike, *, accuracy: float = 1e-10) -> Size:
    """The area and the volume, right on any surface. `accuracy` is relative to each face's area."""
    area, volume, faces = taken(shape)[0].size(accuracy)
    sizes = array_of(faces, 2)
    return Size(area, volume, sizes[:, 0], sizes[:, 1])


def read_points(path: Path, *, columns: Optional[str] = None, unit: Optional[str] = None, decimal: Optional[str] = None,
                curve_column: Optional[int] = None, blank_splits: bool = False) -> list[Array]:
    """The curves of a text file, by the tool's rules and with its options, whose columns count from 1."""
    options = options_of(locals(), "path")
    curves = []
    for points, dimension, remarks in _native.read_points(os.fsencode(path), options):
        for remark in remarks:
            warnings.warn(remark.decode(errors="replace"), stacklevel=2)
        curves.append(array_of(points, 3)[:, :dimension].copy())
    return curves
