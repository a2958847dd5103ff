"""The workbench. It loads the rest only when it is first chosen, so that FreeCAD starts no slower."""
import importlib.util

import FreeCADGui

from . import icon


class ShapeSplineWorkbench(FreeCADGui.Workbench):  # type: ignore[misc]
    MenuText = "ShapeSpline"
    ToolTip = "Fair curves through points, in space and on parts"
    Icon = icon("Curve")

    def Initialize(self) -> None:
        if importlib.util.find_spec("shapespline") is None:
            raise ImportError("This workbench needs the shapespline Python package. Install it for FreeCAD's Python, or "
                              "start FreeCAD with -P and the folder that holds it.")
        from .commands import add_commands
        names = add_commands()
        self.appendToolbar("ShapeSpline", names)
        self.appendMenu("ShapeSpline", names)

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"
