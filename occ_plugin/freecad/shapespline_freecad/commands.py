"""The commands: from the selection to an object."""
from typing import Any, Callable

import FreeCAD
import FreeCADGui
from PySide import QtGui

from . import icon, objects
from .inputs import placement_of, shape_of
from .picking import pick_points, whole_part


def _add(kind: type[objects.Feature], **values: Any) -> Any:
    document = FreeCAD.ActiveDocument
    document.openTransaction(kind.__name__)
    obj = objects.make(kind, **values)
    document.recompute()
    if kind is objects.Split and obj.isValid():
        for hidden in (obj.Part, *obj.Curves):
            hidden.ViewObject.hide()
    document.commitTransaction()
    FreeCADGui.Selection.clearSelection()
    return obj


def _explain(text: str) -> None:
    QtGui.QMessageBox.information(FreeCADGui.getMainWindow(), "ShapeSpline", text)


def _has_faces(obj: Any) -> bool:
    return hasattr(obj, "Shape") and bool(obj.Shape.Faces)


def _draw(kind: type[objects.Feature], title: str, **values: Any) -> None:
    """Selected vertices, or objects without faces, give the points. Without those, they are clicked."""
    sources = []
    for selected in FreeCADGui.Selection.getSelectionEx():
        vertices = [name for name in selected.SubElementNames if name.startswith("Vertex")]
        if vertices or not _has_faces(selected.Object):
            sources.append((selected.Object, vertices or [""]))
        if kind is objects.CurveOnPart and _has_faces(selected.Object):
            values.setdefault("Part", whole_part(selected.Object))
    if sources and (kind is not objects.CurveOnPart or "Part" in values):
        _add(kind, Sources=sources, **values)
    else:
        pick_points(lambda: objects.make(kind, Sources=sources, **values), title)


def _wrap() -> None:
    selection = FreeCADGui.Selection.getSelectionEx()
    clicks = [selected for selected in selection if selected.PickedPoints and _has_faces(selected.Object)][-1:]
    sketches = [selected.Object for selected in selection if selected not in clicks]
    if not clicks or len(sketches) != 1:
        return _explain("Select a sketch. Then hold Ctrl, and click on the part where the sketch's origin goes.")
    part = whole_part(clicks[0].Object)
    frame = placement_of(part)
    # The sketch reads from left to right as the part is seen now.
    right = FreeCADGui.ActiveDocument.ActiveView.getCameraOrientation().multVec(FreeCAD.Vector(1, 0, 0))
    _add(objects.Wrap, Part=part, Sketch=sketches[0], At=frame.inverse().multVec(clicks[0].PickedPoints[-1]),
         Towards=frame.Rotation.inverted().multVec(right))


def _split() -> None:
    selection = [obj for obj in FreeCADGui.Selection.getSelection() if hasattr(obj, "Shape") and not obj.Shape.isNull()]
    curves = [obj for obj in selection if not shape_of(obj).Faces]
    parts = [whole_part(obj) for obj in selection if obj not in curves] or [obj.Part for obj in curves if hasattr(obj, "Part")]
    if not curves or not parts:
        return _explain("Select the curves to split along. Select the part too, unless they were drawn on it here.")
    _add(objects.Split, Part=parts[0], Curves=curves, Faces=getattr(curves[0], "Faces", []))


class Command:
    def __init__(self, name: str, text: str, tip: str, run: Callable[[], None]) -> None:
        self.name = name
        self._resources = {"Pixmap": icon(name), "MenuText": text, "ToolTip": tip}
        self._run = run

    def GetResources(self) -> dict[str, str]:
        return self._resources

    def IsActive(self) -> bool:
        return FreeCAD.ActiveDocument is not None and not FreeCADGui.Control.activeDialog()

    def Activated(self) -> None:
        self._run()


def add_commands() -> list[str]:
    def drawing(name: str, text: str, kind: type[objects.Feature], **values: Any) -> Command:
        return Command(name, text, f"{text}: select vertices or a point cloud first, or else click the points or choose a file",
                       lambda: _draw(kind, text, **values))

    commands = [drawing("Curve", "Curve through points", objects.Curve),
                drawing("Fit", "Fit to noisy points", objects.Fit),
                drawing("CurveOnPart", "Curve on a part", objects.CurveOnPart),
                drawing("ShortestPath", "Shortest path on a part", objects.CurveOnPart, Kind="Shortest path", Label="Path"),
                Command("Wrap", "Wrap a sketch", "Select a sketch, and Ctrl-click the part where its origin goes", _wrap),
                Command("Split", "Split a part", "Split the faces of a part along the selected curves", _split)]
    for command in commands:
        FreeCADGui.addCommand(f"ShapeSpline_{command.name}", command)
    return [f"ShapeSpline_{command.name}" for command in commands]
