"""FreeCAD runs this at its start, and so puts this folder on the path, which opening a document needs."""
