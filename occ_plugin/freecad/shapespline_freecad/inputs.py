"""The points and shapes that an object's properties stand for, in global coordinates."""
import os
import warnings
from typing import Any

import FreeCAD
import Part
import shapespline


def placement_of(linked: Any) -> Any:
    return linked.getGlobalPlacement() if hasattr(linked, "getGlobalPlacement") else linked.Placement


def shape_of(linked: Any) -> Any:
    shape = Part.getShape(linked)
    if shape.isNull():
        raise shapespline.Error(f"{linked.Label} has no shape")
    shape.Placement = placement_of(linked)
    return shape


def _points_in(linked: Any, names: list[str]) -> list[Any]:
    """Named vertices, or else all the points of a cloud or the vertices of a shape."""
    if linked.isDerivedFrom("Points::Feature"):
        container = placement_of(linked).multiply(linked.Placement.inverse())
        return [container.multVec(point) for point in linked.Points.Points]
    shape = shape_of(linked)
    elements = [shape.getElement(name) for name in names if name] or [shape]
    return [vertex.Point for element in elements
            for vertex in (element.OrderedVertexes if element.ShapeType == "Wire" else element.Vertexes)]


def _points_from_file(obj: Any) -> list[Any]:
    """A relative path is from the document's folder."""
    with warnings.catch_warnings(record=True) as remarks:
        warnings.simplefilter("always")
        curves = shapespline.read_points(os.path.join(os.path.dirname(obj.Document.FileName), obj.File))
    for remark in remarks:
        FreeCAD.Console.PrintWarning(f"{obj.Label}: {remark.message}\n")
    if not 1 <= obj.FileCurve <= len(curves):
        raise shapespline.Error(f"FileCurve is {obj.FileCurve}, but the file's curves count from 1 to {len(curves)}")
    return [FreeCAD.Vector(*row) for row in curves[obj.FileCurve - 1]]


def points_of(obj: Any) -> list[Any]:
    """Those of its sources, then those of its file, then its own. Its own move with its part."""
    points = [point for linked, names in obj.Sources for point in _points_in(linked, names)]
    if obj.File:
        points += _points_from_file(obj)
    frame = placement_of(obj.Part) if getattr(obj, "Part", None) else FreeCAD.Placement()
    return points + [frame.multVec(point) for point in obj.Points]
