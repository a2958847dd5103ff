"""The parametric objects. They work without FreeCAD's window. Points and faces count from 1, as FreeCAD's do."""
import math
from typing import Any, NamedTuple, Optional

import FreeCAD
import Part
import shapespline

from .inputs import placement_of, points_of, shape_of

#: Of what documents store. Raise it when a property changes its meaning, and convert in `onDocumentRestored`.
VERSION = 1

#: A click is on the part's mesh, which by default is within a two-hundredth of its size.
CLICK_SHARE = 0.01


class Property(NamedTuple):
    """Those of the group "Result" cannot be edited. An enumeration's default is its list of choices."""

    name: str
    kind: str
    group: str
    tip: str
    default: Any = None


POINTS = [
    Property("Sources", "LinkSubListGlobal", "Points", "Vertices, or objects whose points are all taken, in order"),
    Property("File", "File", "Points", "A text file of points, which come after those of the sources"),
    Property("FileCurve", "Integer", "Points", "Which curve of that file", 1),
    Property("Points", "VectorList", "Points", "Clicked or typed points, which come last; on a part they move with it"),
    Property("Closed", "Bool", "Curve", "Return to the first point"),
    Property("Corners", "IntegerList", "Curve", "The points where the direction may jump"),
    Property("CornerAngle", "Angle", "Curve", "Turns of this angle or more are corners; 0 for none"),
    Property("StartTangent", "Vector", "Curve", "The direction at the first point; zero leaves it free"),
    Property("EndTangent", "Vector", "Curve", "The direction at the last point; zero leaves it free"),
]
SPLIT_RUNS = Property("SplitRuns", "Bool", "Curve", "Straight runs become lines, which sweep and cut better", True)
FITTING = [
    Property("Within", "Length", "Fit", "The distance allowed from each point; 0 estimates it from their noise"),
    Property("ExactEnds", "Bool", "Fit", "Go through the first and the last point"),
    Property("Distance", "Length", "Result", "The greatest distance of a fit from a point"),
    Property("Inflections", "Integer", "Result", "Those of a fit"),
]
PART = [
    Property("Part", "LinkGlobal", "Part", "The solid, shell or face to work on"),
    Property("Faces", "IntegerList", "Part", "Keep to these of its faces; all if it is empty"),
]
MAX_DISTANCE = Property("MaxDistance", "Length", "Part", "Points this near are put on it; 0 for a hundredth of its size")


class Stateless:
    """A proxy of which a document stores only the class."""

    def __getstate__(self) -> None:
        return None

    def __setstate__(self, state: None) -> None:
        pass

    dumps = __getstate__  # Their names from FreeCAD 1.0 on.
    loads = __setstate__


class Feature(Stateless):
    """What the objects share. All their state is in their properties."""

    properties: list[Property] = []
    _prepared: Optional[tuple[Any, list[int], shapespline.Support]] = None

    def __init__(self, obj: Any) -> None:
        self._add_properties(obj)
        obj.Proxy = self

    def _add_properties(self, obj: Any) -> None:
        for name, kind, group, tip, default in [*self.properties, Property("Version", "Integer", "Base", "", VERSION)]:
            if name in obj.PropertiesList:
                continue
            obj.addProperty(f"App::Property{kind}", name, group, tip)
            if default is not None:
                setattr(obj, name, default)
            if group == "Result":
                obj.setPropertyStatus(name, ["ReadOnly", "Output"])
        obj.setPropertyStatus("Version", "Hidden")

    def onDocumentRestored(self, obj: Any) -> None:
        self._add_properties(obj)

    def execute(self, obj: Any) -> None:
        """An exception marks the object as failed, with its message. The object then keeps its last shape."""
        if obj.Version > VERSION:
            raise RuntimeError("this object is from a later shapespline; install that to change it")
        try:
            shape = self.compute(obj)
        except shapespline.Error as error:
            raise RuntimeError(error.message_from_one) from None
        # FreeCAD replaces a shape's own placement by the object's.
        obj.Shape = shape if shape.Placement.isIdentity() else Part.makeCompound([shape])

    def compute(self, obj: Any) -> Any:
        raise NotImplementedError

    def support(self, obj: Any) -> shapespline.Support:
        """Prepared again only when the part has changed."""
        if obj.Part is None:
            raise shapespline.Error("it has no part; set its Part")
        shape = shape_of(obj.Part)
        for face in obj.Faces:
            if not 1 <= face <= len(shape.Faces):
                raise shapespline.Error(f"{obj.Part.Label} has no Face{face}")
        if self._prepared is None or not self._prepared[0].isEqual(shape) or self._prepared[1] != obj.Faces:
            self._prepared = shape, obj.Faces, shapespline.Support(shape, [face - 1 for face in obj.Faces] or None)
        return self._prepared[2]


def _warn(obj: Any, text: str, indices: list[int]) -> None:
    if indices:
        FreeCAD.Console.PrintWarning(f"{obj.Label}: {text} {', '.join(str(i + 1) for i in indices[:10])}\n")


def _curve_options(obj: Any) -> dict[str, Any]:
    if any(corner < 1 for corner in obj.Corners):
        raise shapespline.Error("Corners count from 1")
    tangents = {index: tuple(vector) for index, vector in ((0, obj.StartTangent), (-1, obj.EndTangent)) if vector.Length > 0}
    return {"closed": obj.Closed, "corners": [corner - 1 for corner in obj.Corners], "tangents": tangents,
            "corner_angle": math.radians(obj.CornerAngle.Value) or None}


def _fit_options(obj: Any) -> dict[str, Any]:
    return {**_curve_options(obj), "within": obj.Within.Value or None, "exact_points": [0, -1] if obj.ExactEnds else []}


def _report_fit(obj: Any, fit: shapespline.Fit) -> None:
    obj.Distance = fit.distance
    obj.Inflections = len(fit.inflections)
    _warn(obj, "the curve has to bend for a spike at point", fit.spikes)
    if not fit.keeps_promise:
        FreeCAD.Console.PrintWarning(f"{obj.Label}: only {fit.fewest_inflections} inflections are sure to be needed\n")


def _max_distance(obj: Any) -> float:
    return float(obj.MaxDistance.Value or CLICK_SHARE * shape_of(obj.Part).BoundBox.DiagonalLength)


class Curve(Feature):
    """A curve through points."""

    properties = [*POINTS, SPLIT_RUNS,
                  Property("Method", "Enumeration", "Curve", "How it is drawn", ["tension", "l1", "g1", "cardinal", "vd", "nu"]),
                  Property("Monotone", "String", "Curve", "Coordinates that may not turn back between two points, as in xy")]

    def compute(self, obj: Any) -> Any:
        curve = shapespline.interpolate(points_of(obj), method=obj.Method, monotone=obj.Monotone or None,
                                        **_curve_options(obj))
        _warn(obj, "the curve bends against its points after point", curve.failing_spans)
        return curve.to_freecad(split_runs=obj.SplitRuns)


class Fit(Feature):
    """A fair curve near noisy points."""

    properties = [*POINTS, SPLIT_RUNS, *FITTING]

    def compute(self, obj: Any) -> Any:
        fit = shapespline.fit(points_of(obj), **_fit_options(obj))
        _report_fit(obj, fit)
        return fit.to_freecad(split_runs=obj.SplitRuns)


class CurveOnPart(Feature):
    """A curve, the shortest paths or a fit, on a part."""

    properties = [*POINTS, *PART, MAX_DISTANCE, *FITTING,
                  Property("Kind", "Enumeration", "Curve", "What is drawn", ["Curve", "Shortest path", "Fit"]),
                  Property("Length", "Length", "Result", "Its length")]

    def compute(self, obj: Any) -> Any:
        support = self.support(obj)
        points = points_of(obj)
        reach = max(_max_distance(obj), obj.Within.Value)
        curve: shapespline.SurfaceCurve
        if obj.Kind == "Shortest path":
            curve = shapespline.geodesic_polygon(support, points + points[:1] * obj.Closed, max_distance=reach)
        elif obj.Kind == "Fit":
            curve = shapespline.fit_on_surface(support, points, max_distance=reach, **_fit_options(obj))
            _report_fit(obj, curve)
        else:
            curve = shapespline.interpolate_on_surface(support, points, max_distance=reach, **_curve_options(obj))
            _warn(obj, "the curve bends against its points after point", curve.failing_spans)
        obj.Length = curve.knots[-1]
        return curve.wire


class Wrap(Feature):
    """A sketch that is laid on a part."""

    properties = [*PART, MAX_DISTANCE,
                  Property("Sketch", "LinkGlobal", "Wrap", "Edges in their own xy plane, wherever that is placed"),
                  Property("At", "VectorDistance", "Wrap", "Where the sketch's origin goes; it moves with the part"),
                  Property("Towards", "Vector", "Wrap", "The direction of its x axis there", FreeCAD.Vector(1, 0, 0)),
                  Property("Along", "Vector", "Wrap", "Project along this direction; zero wraps"),
                  Property("Clip", "Bool", "Wrap", "Leave out what runs off the faces")]

    def compute(self, obj: Any) -> Any:
        support = self.support(obj)
        if obj.Sketch is None:
            raise shapespline.Error("it has no sketch; set its Sketch")
        sketch = shape_of(obj.Sketch)
        sketch.Placement = FreeCAD.Placement()
        frame = placement_of(obj.Part)
        along = frame.Rotation.multVec(obj.Along) if obj.Along.Length > 0 else None
        decal = shapespline.wrap(support, sketch, at=frame.multVec(obj.At), towards=frame.Rotation.multVec(obj.Towards),
                                 along=along, clip=obj.Clip, max_distance=_max_distance(obj))
        if decal.overlap is not None:
            FreeCAD.Console.PrintWarning(f"{obj.Label}: its loops cross near {decal.overlap}, so they have no inside\n")
        return decal.to_freecad()


class Split(Feature):
    """A part with its faces split along curves."""

    properties = [*PART, Property("Curves", "LinkListGlobal", "Split", "The curves or wrapped sketches on the part"),
                  Property("Keep", "Enumeration", "Split", "The whole part, or one side; a sketch's inside is its left",
                           ["Both", "Left", "Right"]),
                  Property("Extend", "Bool", "Split", "Carry an open curve on to the boundary", True)]

    def compute(self, obj: Any) -> Any:
        shapes = [shape_of(curve) for curve in obj.Curves]
        cut = shapespline.trim(self.support(obj), curves=[wire for shape in shapes for wire in shape.Wires or [shape]],
                               extend=obj.Extend)
        return {"Both": cut.shape, "Left": cut.left, "Right": cut.right}[obj.Keep]


def make(kind: type[Feature], document: Any = None, **values: Any) -> Any:
    """Adds an object to a document, or to the active one, with these values of its properties."""
    obj = (document or FreeCAD.ActiveDocument).addObject("Part::FeaturePython", kind.__name__)
    kind(obj)
    for name, value in values.items():
        setattr(obj, name, value)
    if FreeCAD.GuiUp:
        from .views import View
        View(obj.ViewObject)
    return obj
