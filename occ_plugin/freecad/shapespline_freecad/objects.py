"""The parametric objects. They work without FreeCAD's window. Points and faces count from 1, as FreeCAD's do."""
import importlib.util
import math
import re
import warnings
from typing import Any, NamedTuple, Optional

import FreeCAD
import Part
import shapespline

from . import naming
from .anchors import followed_faces, followed_points, reach_of
from .frames import body_of, frame_of, frame_of_points, is_container, placement_of, shape_of, without_placement
from .inputs import points_of
from .proxy import Stateless
from .views import View

#: Of what documents store. Raise it when properties change, and convert in `onDocumentRestored`.
#: Version 2 has the hidden links by which faces and points are followed.
VERSION = 2


class Property(NamedTuple):
    """Those of the group "Result" cannot be edited, and those of "Following" are hidden too. An enumeration's default is
    its list of choices."""

    name: str
    kind: str
    group: str
    tip: str
    default: Any = None


POINTS = [
    Property("Sources", "LinkSubListGlobal", "Points", "Vertices, or objects whose points are all taken, in order"),
    Property("File", "File", "Points", "A text file of points, which come after those of the sources"),
    Property("FileCurve", "Integer", "Points", "Which curve of that file", 1),
    Property("Points", "VectorList", "Points", "Clicked or typed points, which come last; on a part they follow their faces"),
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
    Property("FaceLinks", "LinkSubGlobal", "Following", "The Faces, as FreeCAD follows them through edits"),
    Property("LinkedFaces", "IntegerList", "Following", "The Faces, as they were when they were last followed"),
]
ANCHORS = [
    Property("Anchors", "LinkSubGlobal", "Following", "The face, edge or vertex that each anchored point lies on"),
    Property("AnchoredPoints", "VectorList", "Following", "Those points, as they were given"),
    Property("AnchoredPlaces", "VectorList", "Following", "Where they last were"),
]
MAX_DISTANCE = Property("MaxDistance", "Length", "Part", "Points this near are put on it; 0 for a hundredth of its size")


#: The properties that a curve inherits from a shape binder, and has no use for.
BINDER_PROPERTIES = ["Support", "Fuse", "MakeFace", "ClaimChildren", "Relative", "BindMode", "PartialLoad", "Context",
                     "BindCopyOnChange", "Refine", "Offset", "OffsetJoinType", "OffsetFill", "OffsetOpenResult",
                     "OffsetIntersection"]


def _in_properties(message: str, obj: Any) -> str:
    """The package's remedies name keywords. Those that are properties are named so, and the others are left out."""
    def property_of(keyword: str) -> str:
        return keyword.title().replace("_", "")

    def is_usable(clause: str) -> bool:
        return all(hasattr(obj, property_of(keyword)) for keyword in re.findall(r"(\w+)=", clause))

    cause, *remedies = message.split(", or ")
    usable = ", or ".join([cause, *filter(is_usable, remedies)])
    return re.sub(r"(\w+)=", lambda found: f"{property_of(found[1])} = " if hasattr(obj, property_of(found[1])) else found[0],
                  usable)


def _frames_of_inputs(obj: Any) -> list[Any]:
    return [frame_of(linked, obj) for linked in obj.OutList if linked.Document is obj.Document]


class Prepared(NamedTuple):
    shape: Any
    faces: list[int]
    support: shapespline.Support


class Feature(Stateless):
    """What the objects share. All their state is in their properties."""

    properties: list[Property] = []
    _prepared: Optional[Prepared] = None
    _frames: Optional[list[Any]] = None  # Those of its inputs, when it was last computed.

    def __init__(self, obj: Any) -> None:
        self._add_properties(obj)
        obj.Proxy = self

    @classmethod
    def type_for(cls, values: dict[str, Any]) -> str:
        """FreeCAD's type for a new object. A Body takes a shape binder, and pads it along the normal of its own plane."""
        return "PartDesign::SubShapeBinderPython" if importlib.util.find_spec("PartDesign") else "Part::FeaturePython"

    def _add_properties(self, obj: Any) -> None:
        for name, kind, group, tip, default in [*self.properties, Property("Version", "Integer", "Base", "", VERSION)]:
            if name in obj.PropertiesList:
                continue
            obj.addProperty(f"App::Property{kind}", name, group, tip)
            if default is not None:
                setattr(obj, name, default)
            if group == "Result":
                obj.setPropertyStatus(name, ["ReadOnly", "Output"])
            if group == "Following":
                obj.setPropertyStatus(name, ["Hidden", "Output"])
        inherited = BINDER_PROPERTIES if obj.isDerivedFrom("PartDesign::SubShapeBinder") else []
        for name in {"Version", *inherited}.intersection(obj.PropertiesList):
            obj.setPropertyStatus(name, "Hidden")

    def onDocumentRestored(self, obj: Any) -> None:
        self._add_properties(obj)
        if obj.Version == 1:
            obj.Version = 2
            self.link_to_part(obj)
        self._frames = _frames_of_inputs(obj)
        if FreeCAD.GuiUp and not isinstance(obj.ViewObject.Proxy, View):  # It was saved without the window.
            View(obj.ViewObject)

    def link_to_part(self, obj: Any) -> None:
        """Makes the links that a recompute would, before an edit of the part can come between."""
        if getattr(obj, "Part", None) is not None and not Part.getShape(obj.Part).isNull():
            followed_faces(obj)
            if hasattr(obj, "Anchors"):
                followed_points(obj, [obj.At] if hasattr(obj, "At") else obj.Points)

    def touch_if_moved(self, obj: Any) -> None:
        if self._frames is not None and self._frames != _frames_of_inputs(obj):
            obj.touch()

    def execute(self, obj: Any) -> None:
        """An exception marks the object as failed, with its message. The object then keeps its last shape."""
        if obj.Version > VERSION:
            raise RuntimeError("this object is from a later shapespline; install that to change it")
        try:
            with warnings.catch_warnings(record=True) as given:
                warnings.simplefilter("always", UserWarning)
                shape = self.compute(obj)
        except shapespline.Error as error:
            raise RuntimeError(error.message_from_one) from None
        finally:
            self._frames = _frames_of_inputs(obj)
        for warning in given:
            message = getattr(warning.message, "message_from_one", str(warning.message))
            FreeCAD.Console.PrintWarning(f"{obj.Label}: {_in_properties(message, obj)}\n")
        obj.Shape = without_placement(shape)

    def compute(self, obj: Any) -> Any:
        raise NotImplementedError

    def support(self, obj: Any) -> shapespline.Support:
        """Of the object's Faces. It is prepared again only when the part has changed."""
        if obj.Part is None:
            raise shapespline.Error("it has no part; set its Part")
        shape = shape_of(obj.Part, obj)
        faces = followed_faces(obj)
        for face in faces:
            if not 1 <= face <= shape.countElement("Face"):
                raise shapespline.Error(f"{obj.Part.Label} has no Face{face}")
        kept = self._prepared
        # `isEqual` would compare the placements by their identity, and each `shape_of` makes a new one.
        if kept is None or not kept.shape.isPartner(shape) or kept.shape.Placement != shape.Placement or kept.faces != faces:
            kept = self._prepared = Prepared(shape, faces, shapespline.Support(shape, [face - 1 for face in faces] or None))
        return kept.support


class ContainerObserver:
    """FreeCAD recomputes nothing when a container moves, or an object is put into one. A link to the container would make
    it do so, but an object within that container cannot have one."""

    def slotChangedObject(self, changed: Any, name: str) -> None:
        if name in ("Placement", "Group") and is_container(changed) and not changed.Document.Restoring:
            for obj in changed.Document.Objects:
                if isinstance(getattr(obj, "Proxy", None), Feature):
                    obj.Proxy.touch_if_moved(obj)


FreeCAD.addDocumentObserver(ContainerObserver())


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


def _named(shape: Any, curve: Any) -> Any:
    """The wire of a curve through or near points, with its elements named after those."""
    return naming.name_wires(shape, lambda: naming.point_landmarks(curve(curve.parameters)))


class Curve(Feature):
    """A curve through points."""

    properties = [*POINTS, SPLIT_RUNS,
                  Property("Method", "Enumeration", "Curve", "How it is drawn", ["tension", "l1", "g1", "cardinal", "vd", "nu"]),
                  Property("Monotone", "String", "Curve", "Coordinates that may not turn back between two points, as in xy")]

    def compute(self, obj: Any) -> Any:
        curve = shapespline.interpolate(points_of(obj), method=obj.Method, monotone=obj.Monotone or None,
                                        **_curve_options(obj))
        return _named(curve.to_freecad(split_runs=obj.SplitRuns), curve)


class Fit(Feature):
    """A fair curve near noisy points."""

    properties = [*POINTS, SPLIT_RUNS, *FITTING]

    def compute(self, obj: Any) -> Any:
        fit = shapespline.fit(points_of(obj), **_fit_options(obj))
        _report_fit(obj, fit)
        return _named(fit.to_freecad(split_runs=obj.SplitRuns), fit)


class CurveOnPart(Feature):
    """A curve, the shortest paths or a fit, on a part."""

    properties = [*POINTS, *PART, *ANCHORS, MAX_DISTANCE, *FITTING,
                  Property("Kind", "Enumeration", "Curve", "What is drawn", ["Curve", "Shortest path", "Fit"]),
                  Property("Length", "Length", "Result", "Its length")]

    def compute(self, obj: Any) -> Any:
        support = self.support(obj)
        points = points_of(obj)
        reach = max(reach_of(obj), obj.Within.Value)
        curve: shapespline.SurfaceCurve
        if obj.Kind == "Shortest path":
            curve = shapespline.geodesic_polygon(support, points + points[:1] * obj.Closed, max_distance=reach)
        elif obj.Kind == "Fit":
            curve = shapespline.fit_on_surface(support, points, max_distance=reach, **_fit_options(obj))
            _report_fit(obj, curve)
        else:
            curve = shapespline.interpolate_on_surface(support, points, max_distance=reach, **_curve_options(obj))
        obj.Length = curve.knots[-1]
        return _named(curve.wire, curve)


class Wrap(Feature):
    """A sketch that is laid on a part."""

    properties = [*PART, *ANCHORS, MAX_DISTANCE,
                  Property("Sketch", "LinkGlobal", "Wrap", "Flat edges, faces or extruded solids, wherever they are placed"),
                  Property("At", "VectorDistance", "Wrap", "Where the sketch's origin goes; it follows its face"),
                  Property("Towards", "Vector", "Wrap", "The direction of its x axis there", FreeCAD.Vector(1, 0, 0)),
                  Property("Along", "Vector", "Wrap", "Project along this direction; zero wraps"),
                  Property("Clip", "Bool", "Wrap", "Leave out what runs off the faces or out of sight")]
    _decal: Optional[shapespline.Wrapping] = None

    @staticmethod
    def _sketch(obj: Any) -> Any:
        if obj.Sketch is None:
            raise shapespline.Error("it has no sketch; set its Sketch")
        sketch = shape_of(obj.Sketch)
        sketch.Placement = FreeCAD.Placement()
        return sketch

    @staticmethod
    def _placing(obj: Any, frame: Any) -> dict[str, Any]:
        is_projected = obj.Along.Length > 0
        [at] = [obj.At] if is_projected else followed_points(obj, [obj.At])
        return {"at": frame.multVec(at), "towards": frame.Rotation.multVec(obj.Towards), "max_distance": reach_of(obj),
                "along": frame.Rotation.multVec(obj.Along) if is_projected else None}

    def compute(self, obj: Any) -> Any:
        support = self.support(obj)
        sketch = self._sketch(obj)
        placing = self._placing(obj, frame_of_points(obj))
        decal = self._decal = shapespline.wrap(support, sketch, clip=obj.Clip, **placing)
        return naming.name_wires(decal.to_freecad(), lambda: naming.sketch_landmarks(
            obj.Sketch, sketch, lambda points: shapespline.wrap_points(support, points, **placing)))

    def decal(self, obj: Any, seen_from: Any) -> shapespline.Wrapping:
        """In the coordinates of an object with the same part. A document does not store it."""
        frame = placement_of(obj, seen_from)
        if self._decal is not None and frame.isIdentity():
            return self._decal
        support = shapespline.Support(shape_of(obj.Part, seen_from), [face - 1 for face in followed_faces(obj)] or None)
        return shapespline.wrap(support, self._sketch(obj), clip=obj.Clip,
                                **self._placing(obj, frame.multiply(frame_of_points(obj))))


class Split(Feature):
    """A part with its faces split along curves."""

    properties = [*PART, Property("Curves", "LinkListGlobal", "Split", "The curves or wrapped sketches on the part"),
                  Property("Keep", "Enumeration", "Split", "The whole part, or one side; a sketch's inside is its left",
                           ["Both", "Left", "Right"]),
                  Property("Extend", "Bool", "Split", "Carry an open curve on to the boundary", True),
                  Property("Imprint", "Bool", "Split", "Keep a curve that divides nothing as edges within its faces")]

    @classmethod
    def type_for(cls, values: dict[str, Any]) -> str:
        """A split of a feature of a Body can be that Body's next feature."""
        part = values.get("Part")
        is_feature = part is not None and part.isDerivedFrom("PartDesign::Feature")
        return "PartDesign::FeaturePython" if is_feature else "Part::FeaturePython"

    def onChanged(self, obj: Any, name: str) -> None:
        """In a Body it splits the feature before it, whichever that becomes."""
        if name == "BaseFeature" and obj.BaseFeature is not None and not obj.Document.Restoring:
            obj.Part = obj.BaseFeature

    @staticmethod
    def _cutters(obj: Any, curve: Any, shape: Any) -> list[Any]:
        """A sketch on the same part knows its inside, which its wires alone do not."""
        if isinstance(getattr(curve, "Proxy", None), Wrap) and curve.Part is obj.Part:
            return [curve.Proxy.decal(curve, obj)]
        return shape.Wires or [shape]

    def compute(self, obj: Any) -> Any:
        if obj.Keep != "Both" and body_of(obj) is not None:
            raise shapespline.Error("a feature of a Body must be a solid, so set Keep to Both")
        shapes = [shape_of(curve, obj) for curve in obj.Curves]
        cut = shapespline.trim(self.support(obj), extend=obj.Extend, imprint=obj.Imprint,
                               curves=[own for pair in zip(obj.Curves, shapes) for own in self._cutters(obj, *pair)])
        kept = {"Both": cut.shape, "Left": cut.left, "Right": cut.right}[obj.Keep]
        return naming.name_cut(kept, cut, obj.Part, list(zip(obj.Curves, shapes)))


def make(kind: type[Feature], document: Any = None, **values: Any) -> Any:
    """Adds an object to a document, or to the active one, with these values of its properties."""
    obj = (document or FreeCAD.ActiveDocument).addObject(kind.type_for(values), kind.__name__)
    kind(obj)
    for name, value in values.items():
        setattr(obj, name, value)
    if FreeCAD.GuiUp:
        View(obj.ViewObject)
    return obj
