"""Shapes and supports. Shapes are exchanged as BREP text, since their host may have an OCCT of its own."""
import io
import os
from typing import Any, NamedTuple, Optional, Sequence, Union

from . import _native
from ._errors import warn_caller, with_keywords
from ._kinds import BytesKind, FreeCADKind, Kind, TextKind, from_host, is_workplane, selection_of
from ._occt import OCP, PYTHONOCC
from ._values import Array, array_of, indices_of, options_of

Path = Union[str, "os.PathLike[str]"]
#: A `Shape`; a shape of FreeCAD, CadQuery, OCP or pythonocc; a `cadquery.Workplane`; BREP as str, bytes or a `BytesIO`;
#: or the path of a BREP, STEP or IGES file.
ShapeLike = Any


class Shape:
    """An OCCT shape of any type. It never changes."""

    def __init__(self, shape: ShapeLike, *, accept_damage: bool = False) -> None:
        """From a host's shape, BREP text or a file. A file that loses a face in reading is refused, unless
        `accept_damage` is set."""
        self._shape: _native.Shape = taken(shape, accept_damage)[0]

    def to_brep(self) -> str:
        """BREP text of format version 1, without a mesh."""
        return self._shape.text()

    def to_freecad(self) -> Any:
        """A `Part.Edge`, a `Part.Solid` and so on."""
        return FreeCADKind().make(self._shape)

    def to_cadquery(self) -> Any:
        """A `cadquery.Edge`, a `cadquery.Solid` and so on."""
        import cadquery
        return cadquery.Shape.cast(self.to_ocp())

    def to_ocp(self) -> Any:
        """OCP's `TopoDS_Edge`, `TopoDS_Solid` and so on."""
        return OCP.from_native(self._shape)

    def to_pythonocc(self) -> Any:
        """pythonocc's `TopoDS_Edge`, `TopoDS_Solid` and so on."""
        return PYTHONOCC.from_native(self._shape)

    def write(self, path: Path, *, accept_damage: bool = False) -> None:
        """Writes a .brep, .step or .iges file, whole or not at all. Faces that would not read back the same are
        refused, unless `accept_damage` is set."""
        self._shape.write(os.fsencode(path), accept_damage)

    def __reduce__(self) -> tuple[Any, ...]:
        return Shape, (self.to_brep(),)


class OwnKind(Kind):
    def make(self, shape: _native.Shape) -> Shape:
        return Shape(shape)


def _is_text(shape: Any) -> bool:
    return isinstance(shape, str) and (not shape or "\n" in shape or shape.startswith(("DBRep_", "CASCADE Top")))


def taken(shape: ShapeLike, accept_damage: bool = False) -> tuple[_native.Shape, Kind]:
    """The native shape, and the kind that results go back as: a `Shape` for a file."""
    if isinstance(shape, _native.Shape):
        return shape, OwnKind()
    if isinstance(shape, Shape):
        return shape._shape, OwnKind()
    if hosted := from_host(shape):
        return hosted
    if hasattr(shape, "to_shape"):
        return shape.to_shape()._shape, OwnKind()
    if isinstance(shape, (bytes, bytearray, io.BytesIO)):
        return _native.parse(shape.getvalue() if isinstance(shape, io.BytesIO) else bytes(shape)), BytesKind()
    if _is_text(shape):
        return _native.parse(shape.encode(errors="replace")), TextKind()
    if isinstance(shape, (str, os.PathLike)):
        own, warning = _native.read(os.fsencode(shape), accept_damage)
        if warning:
            warn_caller(UserWarning(f"{shape}: {warning.decode(errors='replace')}"))
        return own, OwnKind()
    raise TypeError("expected a shape of CadQuery, OCP or pythonocc, a FreeCAD shape, BREP text or a path, "
                    f"not {type(shape).__name__}")


class Support:
    """What curves lie on: a face, or the faces of a part. Keep one, and later calls share what earlier ones have
    prepared, also between threads."""

    def __init__(self, shape: ShapeLike, faces: Union[None, int, Sequence[int]] = None, *,
                 across_holes: Optional[bool] = None) -> None:
        """`faces` are indices into the shape's faces, or a mask. One index is a face that stands alone, and a list is a
        part. By default they are the faces that a `Workplane` has selected of its solid, or else all.

        across_holes: whether curves follow a face's surface across its holes. By default they do so on a face that stands
        alone, and go round them on a part."""
        if is_workplane(shape):
            shape, selected = selection_of(shape)
            faces = selected if faces is None else faces
        if isinstance(shape, Support):
            self._model: _native.Shape = shape._model
            self._kind: Kind = shape._kind
        else:
            self._model, self._kind = taken(shape)
        self._faces = None if faces is None else indices_of(faces, "faces", self._model.face_count(), "faces")
        self._alone = faces is not None and not hasattr(faces, "__len__")
        self._across_holes = across_holes
        self._prepare()

    def _prepare(self) -> None:
        self._ground = _native.Ground(self._model, self._faces, self._alone, self._across_holes)

    def __getstate__(self) -> dict[str, Any]:
        """A copy prepares its faces afresh."""
        return {name: value for name, value in self.__dict__.items() if name != "_ground"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self._prepare()


def support_of(support: Union[Support, ShapeLike]) -> Support:
    return support if isinstance(support, Support) else Support(support)


def sew(shape: ShapeLike, *, tolerance: Optional[float] = None) -> ShapeLike:
    """A copy in which the faces that are in no solid are joined, so that curves can cross them. `tolerance` is the widest
    gap to close; by default it is 1e-4 of the faces' size."""
    native, kind = taken(shape)
    return kind.make(native.sewn(tolerance))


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
            warn_caller(UserWarning(with_keywords(remark.decode(errors="replace"))))
        curves.append(array_of(points, 3)[:, :dimension].copy())
    return curves
