"""B-splines for OpenCASCADE that bend only the way their points do, in space and on parts.

Points are NumPy arrays or sequences. Shapes are those of CadQuery, OCP, pythonocc or FreeCAD, BREP text or files. Indices
count from 0, and angles are in radians. Bad input raises `Error`, and a doubtful result gives a `GeometryWarning`. Results can
be pickled. Calls release the interpreter's lock.
"""
from . import _native
from ._errors import Error, ErrorCode, GeometryWarning, WarningCode
from ._results import (Approximation, Curve, CurvePoint, Fit, Geodesic, GeodesicPolygon, Hermite, Interpolation,
                       ShapeReport, SpanShape, SurfaceCurve, SurfaceFit, SurfaceInterpolation, Trim, Wrapping)
from ._shapes import Shape, Size, Support, measure_size, read_points, sew
from ._space import (Rounding, SelfCrossing, Values, approximate, check_rounding, check_shape, find_self_crossings, fit,
                     interpolate, interpolate_all, interpolate_hermite, interpolate_values)
from ._surfaces import (Projection, find_face, fit_on_surface, geodesic_polygon, interpolate_on_surface, project_points,
                        shortest_path, trace_geodesic, trim, wrap, wrap_points)

__version__: str = _native.version
__all__ = [
    "Approximation", "Curve", "CurvePoint", "Error", "ErrorCode", "Fit", "Geodesic", "GeodesicPolygon", "Hermite",
    "Interpolation", "Projection", "Rounding", "SelfCrossing", "Shape", "ShapeReport", "Size", "SpanShape", "Support",
    "SurfaceCurve", "SurfaceFit", "SurfaceInterpolation", "Trim", "Values", "Wrapping", "approximate", "check_rounding",
    "check_shape", "find_face", "find_self_crossings", "fit", "fit_on_surface", "geodesic_polygon", "interpolate",
    "interpolate_all", "interpolate_hermite", "interpolate_on_surface", "interpolate_values", "measure_size",
    "project_points", "read_points", "shortest_path", "trace_geodesic", "trim", "wrap", "wrap_points",
    "GeometryWarning", "WarningCode", "sew",
]
