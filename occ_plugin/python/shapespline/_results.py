"""Curves, and what was achieved in drawing them. The fields are those of the C++ results."""
import copy
from typing import Any, NamedTuple, Optional

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import GeometryWarning, warn_caller
from ._shapes import Path, Shape, ShapeLike, Support
from ._values import Array, Fields, Numbers, Triple, array_of, doubles_of


class _Result:
    _search: Optional[_native.WarningSearch] = None
    _warnings: tuple[GeometryWarning, ...] = ()
    _has_warned = False

    def __init__(self, fields: Fields) -> None:
        if "parameters" in fields:
            fields["parameters"] = array_of(fields["parameters"])
        self.__dict__.update(fields)

    @property
    def warnings(self) -> list[GeometryWarning]:
        """What is doubtful about it."""
        search = self._search
        if search is not None:
            self._warnings = tuple(GeometryWarning(message, code, from_one) for code, message, from_one in search.run())
            self._search = None
        return list(self._warnings)

    def _warn(self) -> None:
        """Gives its warnings, the first time."""
        if not self._has_warned:
            for warning in self.warnings:
                warn_caller(warning)
            self._has_warned = True

    def __getstate__(self) -> Fields:
        return {**self.__dict__, "_warnings": tuple(self.warnings), "_search": None}


class _Convertible(_Result):
    """A result that is a shape. The options are those of its `to_shape`."""

    def to_shape(self) -> Shape:
        raise NotImplementedError

    def to_freecad(self, **options: Any) -> Any:
        """`to_shape` as a `Part.Edge`, a `Part.Wire` or a `Part.Compound`."""
        return self.to_shape(**options).to_freecad()

    def to_cadquery(self, **options: Any) -> Any:
        """`to_shape` as a `cadquery.Edge`, a `cadquery.Wire` or a `cadquery.Compound`."""
        return self.to_shape(**options).to_cadquery()

    def to_ocp(self, **options: Any) -> Any:
        """`to_shape` as a shape of OCP."""
        return self.to_shape(**options).to_ocp()

    def to_pythonocc(self, **options: Any) -> Any:
        """`to_shape` as a shape of pythonocc."""
        return self.to_shape(**options).to_pythonocc()

    def to_brep(self, **options: Any) -> str:
        """`to_shape` as BREP text."""
        return self.to_shape(**options).to_brep()

    def write(self, path: Path, **options: Any) -> None:
        """`to_shape` as a .brep, .step or .iges file."""
        self.to_shape(**options).write(path)


class Curve(_Convertible):
    """A B-spline that is not rational. It has two coordinates if its points had."""

    _curve: _native.Curve

    def __init__(self, fields: Fields, dimension: int = 3) -> None:
        super().__init__(fields)
        self._dimension = dimension

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of degree {self.degree} with {len(self.poles)} poles>"

    @property
    def degree(self) -> int:
        return self._curve.degree()

    @property
    def periodic(self) -> bool:
        return self._curve.periodic()

    @property
    def poles(self) -> Array:
        """One a row, as OCCT has them: a periodic curve repeats none."""
        return array_of(self._curve.poles(), 3)[:, :self._dimension]

    @property
    def knots(self) -> Array:
        """Each once. The first and the last are the range of the parameter."""
        return array_of(self._curve.knots())

    @property
    def multiplicities(self) -> NDArray[np.int_]:
        return np.array(self._curve.multiplicities())

    def evaluate(self, parameters: Numbers, order: int = 0) -> Array:
        """The point at a parameter or at each of an array, or the derivative of that order."""
        values = array_of(self._curve.evaluate(doubles_of(parameters, "parameters"), order), 3)
        return values[:, :self._dimension].reshape(np.shape(parameters) + (self._dimension,)).copy()

    __call__ = evaluate

    def to_scipy(self) -> Any:
        """The same curve as a `scipy.interpolate.BSpline`."""
        from scipy.interpolate import BSpline
        knots, poles = self._curve.unwrapped()
        return BSpline(array_of(knots).copy(), array_of(poles, 3)[:, :self._dimension].copy(), self.degree,
                       extrapolate="periodic" if self.periodic else True)

    def to_shape(self, *, split_runs: bool = True, run_tolerance: Optional[float] = None) -> Shape:
        """An edge, or a wire if it has corners or straight runs. Those become lines, within `run_tolerance`, since
        OCCT sweeps and cuts badly along a B-spline that is partly straight."""
        self._warn()
        return Shape(self._curve.wire(split_runs, self._run_tolerance() if run_tolerance is None else run_tolerance))

    def _run_tolerance(self) -> Optional[float]:
        return None


class Interpolation(Curve):
    """A curve through points. Span i runs from point i to the next."""

    parameters: Array
    merged_points: list[int]
    corners: list[int]
    contrary_tangents: list[int]
    tightened_spans: list[int]
    failing_spans: list[int]
    #: The settings of vd, nu and cardinal, as they were given or chosen.
    degrees: Optional[list[int]] = None
    tensions: Optional[list[float]] = None
    alpha: Optional[float] = None


class Fit(Curve):
    """A curve near points. `inflections` are parameters; `within_source` is given, noise, rounding or size."""

    within: float
    within_source: str
    parameters: Array
    distance: float
    farthest_point: int
    planar: bool
    inflections: list[float]
    fewest_inflections: int
    keeps_promise: bool
    corners: list[int]
    spikes: list[int]

    def _run_tolerance(self) -> float:
        return 0.01 * self.within  # A fit leaves about this much of its distance unused.


class Hermite(Curve):
    """A curve through points with tangents and curvatures."""

    parameters: Array
    subdivided_spans: list[int]


class Approximation(Curve):
    """A cubic near another curve. `corners` are parameters."""

    deviation: float
    corners: list[float]


class CurvePoint(NamedTuple):
    """A place on the curve that a method defines, before it is made a B-spline."""

    point: Triple
    d1: Triple
    d2: Triple
    uv: tuple[float, float]
    uv_d1: tuple[float, float]
    uv_d2: tuple[float, float]
    geodesic_curvature: float
    face: int


class Drawing:
    """A call that draws on a support. It can be pickled and made again, and then gives the same curves."""

    def __init__(self, support: Support, function: str, *arguments: Any) -> None:
        self.support = support
        self._function = function
        self._arguments = copy.deepcopy(arguments)

    def draw(self) -> Fields:
        fields: Fields = getattr(self.support._ground, self._function)(*self._arguments)
        return fields

    def exact_curve(self, index: int) -> _native.Exact:
        """Of its one curve, or of that of a sketch's curves."""
        fields = self.draw()
        exact: _native.Exact = (fields["curves"][index] if "curves" in fields else fields.get("curve", fields))["_exact"]
        return exact


class SurfaceCurve(Curve):
    """A curve on a support. `faces` has the index of the face that each edge of its wire lies on."""

    deviation: float
    largest_move: float
    faces: list[int]
    _wire: _native.Shape
    _exact: Optional[_native.Exact]
    _pcurve: Optional[_native.Curve] = None

    def __init__(self, fields: Fields, drawing: Drawing, index: int = 0) -> None:
        super().__init__(fields)
        self._drawing = drawing
        self._index = index
        self._warn()

    def __getstate__(self) -> Fields:
        """The exact curve is a solver's state, so a copy draws it again when it is asked for."""
        return {**super().__getstate__(), "_exact": None}

    @property
    def wire(self) -> ShapeLike:
        """Of the kind that the support was given as."""
        return self._drawing.support._kind.make(self._wire)

    @property
    def pcurve(self) -> Optional[Curve]:
        """The whole curve in (u, v); None if it crosses an edge or a pole."""
        return None if self._pcurve is None else Curve({"_curve": self._pcurve}, 2)

    def exact(self, parameter: float) -> CurvePoint:
        if self._exact is None:
            self._exact = self._drawing.exact_curve(self._index)
        return CurvePoint(*self._exact.evaluate(parameter))

    def to_shape(self, *, split_runs: bool = True, run_tolerance: Optional[float] = None) -> Shape:
        """The wire. It must stay on its faces, so no run becomes a line."""
        return Shape(self._wire)


class SurfaceInterpolation(SurfaceCurve, Interpolation):
    """A curve through points on a support."""

    outside_spans: list[int]
    resting_spans: list[int]
    least_radius: float
    least_radius_point: int


class SurfaceFit(SurfaceCurve, Fit):
    """A curve near points on a support."""

    leaves_face: bool


class Geodesic(SurfaceCurve):
    """A path on a support. Its parameter is its length."""

    length: float
    start_direction: Triple
    end_direction: Triple
    leaves_face: bool
    reached_boundary: bool
    rests: bool


class GeodesicPolygon(Geodesic):
    """The shortest paths from each point to the next."""

    parameters: Array
    merged_points: list[int]
    outside_spans: list[int]
    resting_spans: list[int]


class Wrapping(_Convertible):
    """A sketch on a support. Its loops have their inside on the left."""

    curves: list[SurfaceCurve]
    deviation: float
    least_stretch: float
    greatest_stretch: float
    clipped: bool
    facing: list[int]
    overlap: Optional[Triple]
    gap: Optional[Triple]
    least_area: float
    greatest_area: Optional[float]
    _wires: list[_native.Shape]

    @property
    def boundary(self) -> Shape:
        """The wires that `trim` cuts along: those of the curves, and the rims and silhouettes that close them."""
        return Shape(_native.together(self._wires))

    def to_shape(self) -> Shape:
        """The wires of its curves."""
        return Shape(_native.together([curve._wire for curve in self.curves]))


class Trim(_Result):
    """A model with its faces split. The three shapes are of the kind that it was given as."""

    shape: ShapeLike
    left: ShapeLike
    right: ShapeLike
    #: Indices into the faces of `shape`; `pieces` has those of each face of the model.
    left_faces: list[int]
    right_faces: list[int]
    pieces: list[list[int]]
    #: The curve that was drawn, if points were given.
    curve: Optional[SurfaceCurve]
    #: For each edge of the model, indices into the edges of `shape`.
    edge_pieces: list[list[int]]

    _SHAPES = ("shape", "left", "right")

    def __init__(self, fields: Fields, support: Support, curve: Optional[SurfaceCurve] = None) -> None:
        self._natives = [fields.pop(name) for name in self._SHAPES]
        super().__init__({**fields, "curve": curve})
        self._support = support
        self._make_shapes()
        self._warn()

    def _make_shapes(self) -> None:
        self.shape, self.left, self.right = self._support._kind.make_cut(self._natives, self._support._model, self.pieces)

    def __getstate__(self) -> Fields:
        """Not every host's shapes can be pickled, so a copy makes them again."""
        return {name: value for name, value in super().__getstate__().items() if name not in self._SHAPES}

    def __setstate__(self, state: Fields) -> None:
        self.__dict__.update(state)
        self._make_shapes()


class SpanShape(NamedTuple):
    """How one span meets the shape criterion. `point` is the one that it starts at."""

    point: int
    first: float
    last: float
    distance: float
    wrong_turning: float
    bow: float
    backtracking: float
    bending_energy: float
    curvature_variation: float
    straight: bool
    loop: bool
    cusp: bool
    passes: bool
    least_radius: float
    least_radius_place: float


class ShapeReport(_Result):
    """How a curve meets the shape criterion: it does if there are no failing spans."""

    spans: list[SpanShape]
    failing_spans: list[int]
    distance: float
    wrong_turning: float
    bending_energy: float
    curvature_variation: float
    least_radius: float
    least_radius_point: int

    def __init__(self, fields: Fields) -> None:
        super().__init__(fields)
        self.spans = [SpanShape(*span) for span in fields["spans"]]
