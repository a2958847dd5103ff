"""FreeCAD runs this when its window opens."""
import FreeCADGui

from shapespline_freecad.workbench import ShapeSplineWorkbench

FreeCADGui.addWorkbench(ShapeSplineWorkbench())
