"""Curves on faces and parts.

In each function `support` is a `Support`, or any shape with faces. With `uv` the points are (u, v) pairs on one face.
`tolerance` bounds the deviation of an edge from its face. A point within `max_distance` of the support is projected onto
it; by default that is a thousandth of its size.
"""
from typing import Any, NamedTuple, Optional, Sequence, TypeVar, Union

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import Error, ErrorCode
from ._results import Drawing, Geodesic, GeodesicPolygon, SurfaceCurve, SurfaceFit, SurfaceInterpolation, Trim, Wrapping
from ._shapes import ShapeLike, Support, support_of, taken
from ._values import (Array, Fields, Indices, Numbers, Points, Tangents, Vector, array_of, in_space, on_support, options_of,
                      plain_options)

SupportLike = Union[Support, ShapeLike]
Drawn = TypeVar("Drawn", bound=SurfaceCurve)


def _draw(result: type[Drawn], function: str, support: SupportLike, points: Points, uv: bool, options: Fields) -> Drawn:
    """`function` is that of the native support."""
    rows = on_support(points, uv)
    drawing = Drawing(support_of(support), function, rows, plain_options(options, len(rows)))
    return result(drawing.draw(), drawing)


def interpolate_on_surface(support: SupportLike, points: Points, *, uv: bool = False, method: Optional[str] = None,
                           closed: bool = False, tangents: Tangents = None, corners: Indices = None,
                           corner_angle: Optional[float] = None, automatic_corners: Optional[bool] = None,
                           parametrisation: Optional[str] = None, parameters: Optional[Vector] = None,
                           tolerance: Optional[float] = None, max_distance: Optional[float] = None,
                           wrong_turning: Optional[float] = None, straightness: Optional[float] = None,
                           degrees: Union[None, int, Sequence[int]] = None,
                           tensions: Optional[Numbers] = None) -> SurfaceInterpolation:
    """A curve through points on a face or a part, which bends only the way their geodesic polygon does.

    method: "intrinsic" (the default), or on one face "vd" or "nu". Other options are those of `interpolate`.
    """
    options = options_of(locals(), "support", "points", "uv")
    return _draw(SurfaceInterpolation, "interpolate", support, points, uv, options)


def fit_on_surface(support: SupportLike, points: Points, *, uv: bool = False, within: Optional[float] = None,
                   closed: bool = False, corners: Indices = None, corner_angle: Optional[float] = None,
                   exact_points: Indices = None, tangents: Tangents = None, tolerance: Optional[float] = None,
                   max_distance: Optional[float] = None) -> SurfaceFit:
    """`fit` on a face or a part, with geodesic curvature."""
    options = options_of(locals(), "support", "points", "uv")
    return _draw(SurfaceFit, "fit", support, points, uv, options)


def shortest_path(support: SupportLike, start: Vector, end: Vector, *, uv: bool = False, tolerance: Optional[float] = None,
                  max_distance: Optional[float] = None) -> Geodesic:
    """The shortest path between two points. On a part it goes round holes, and rests on edges where it must."""
    options = options_of(locals(), "support", "start", "end", "uv")
    return _draw(Geodesic, "geodesic", support, [start, end], uv, options)


def trace_geodesic(support: SupportLike, start: Vector, direction: Vector, *, uv: bool = False,
                   length: Optional[float] = None, tolerance: Optional[float] = None,
                   max_distance: Optional[float] = None) -> Geodesic:
    """The geodesic from a point along a direction in space, for `length` or up to the boundary."""
    options = options_of(locals(), "support", "start", "uv")
    return _draw(Geodesic, "geodesic", support, [start], uv, options)


def geodesic_polygon(support: SupportLike, points: Points, *, uv: bool = False, tolerance: Optional[float] = None,
                     max_distance: Optional[float] = None) -> GeodesicPolygon:
    """The shortest paths from each point to the next, as one wire."""
    options = options_of(locals(), "support", "points", "uv")
    return _draw(GeodesicPolygon, "polygon", support, points, uv, options)


def wrap(support: SupportLike, sketch: ShapeLike, *, at: Optional[Vector] = None, towards: Optional[Vector] = None,
         along: Optional[Vector] = None, clip: bool = False, tolerance: Optional[float] = None,
         max_distance: Optional[float] = None) -> Wrapping:
    """Lays a flat sketch on a support: edges, faces or extruded solids, in any plane. Its outlines are united.

    at, towards: where its origin goes, and the direction of its x axis there.
    along: project it along this direction, in place of wrapping it.
    clip: leave out what runs off the faces or out of sight, in place of refusing it.
    """
    options = options_of(locals(), "support", "sketch")
    drawing = Drawing(support_of(support), "wrap", taken(sketch)[0], plain_options(options))
    fields = drawing.draw()
    decal = Wrapping({**fields, "curves": [SurfaceCurve(curve, drawing, i) for i, curve in enumerate(fields["curves"])]})
    decal._warn()
    return decal


def wrap_points(support: SupportLike, points: Points, *, at: Optional[Vector] = None, towards: Optional[Vector] = None,
                along: Optional[Vector] = None, tolerance: Optional[float] = None,
                max_distance: Optional[float] = None) -> Array:
    """Where `wrap` puts points of a sketch."""
    options = options_of(locals(), "support", "points")
    return array_of(support_of(support)._ground.wrap_points(in_space(points), plain_options(options)), 3).copy()


def _trim_along(support: Support, given: list[Any], options: Fields) -> Fields:
    decals = [item for item in given if isinstance(item, Wrapping)]
    if len(given) == len(decals) == 1:
        return support._ground.trim_decal(vars(decals[0]), options)
    wires = [wire for item in given for wire in (item._wires if isinstance(item, Wrapping) else [taken(item)[0]])]
    # Several together have no one area, but each must have an inside.
    merged = {"_wires": wires, "facing": [],
              **{name: next(filter(None, (getattr(decal, name) for decal in decals)), None) for name in ("overlap", "gap")}}
    if any(decal.facing for decal in decals) and all(isinstance(item, (Wrapping, SurfaceCurve)) for item in given):
        curves = [curve for item in given for curve in getattr(item, "curves", [item])]
        merged["facing"] = sorted({face for decal in decals for face in decal.facing}.union(*(curve.faces for curve in curves)))
    return support._ground.trim_decal(merged, options)


def trim(support: SupportLike, points: Optional[Points] = None, *, curves: Any = None, uv: bool = False,
         extend: bool = True, fit: bool = False, imprint: bool = False, **options: Any) -> Trim:
    """Splits the faces of a model along a curve through points, or along `curves`. The model is not changed.

    curves: a result of this package or a shape of edges, or a list of those.
    extend: carry an open curve on to the boundary.
    imprint: keep a curve that divides nothing as edges within its faces, in place of refusing it.
    options: those of `interpolate_on_surface`; with `within` or `fit`, those of `fit_on_surface`.
    """
    own = support_of(support)
    cutting = {"extend": extend, "imprint": imprint}
    if (points is None) == (curves is None):
        raise Error("give either points or curves to cut with")
    if points is None:
        if options or fit or uv:
            raise Error("the options of a curve need points, not curves", ErrorCode.UNSUPPORTED_OPTION)
        return Trim(_trim_along(own, list(curves) if isinstance(curves, (list, tuple)) else [curves], cutting), own)
    if fit or options.get("within") is not None:
        curve = _draw(SurfaceFit, "fit", own, points, uv, options)
        return Trim(own._ground.trim_along([curve._wire], cutting), own, curve)
    rows = on_support(points, uv)
    drawing = Drawing(own, "trim_through", rows, {**cutting, **plain_options(options, len(rows))})
    fields = drawing.draw()
    return Trim(fields, own, SurfaceInterpolation(fields["curve"], drawing))


class Projection(NamedTuple):
    """A row for each point."""

    points: Array
    uv: Array
    distances: Array
    faces: NDArray[np.int_]


def project_points(support: SupportLike, points: Points) -> Projection:
    """Where the other functions put points, from any distance."""
    rows = array_of(support_of(support)._ground.project(in_space(points)), 7)
    return Projection(rows[:, :3].copy(), rows[:, 3:5].copy(), rows[:, 5].copy(), rows[:, 6].astype(np.int_))


def find_face(shape: ShapeLike, points: Points) -> int:
    """The index of the one face that the points lie on."""
    return _native.find_face(shape._model if isinstance(shape, Support) else taken(shape)[0], in_space(points))
