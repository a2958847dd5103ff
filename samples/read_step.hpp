#pragma once

#include <STEPControl_Reader.hxx>
#include <TopExp.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Face.hxx>

inline TopoDS_Shape readStep(const char* path) {
  STEPControl_Reader reader;
  reader.ReadFile(path);
  reader.TransferRoots();
  return reader.OneShape();
}

/// Faces count from 1, as `shapespline faces` lists them.
inline TopoDS_Face faceNumber(const TopoDS_Shape& model, int number) {
  NCollection_IndexedMap<TopoDS_Shape, TopTools_ShapeMapHasher> faces;
  TopExp::MapShapes(model, TopAbs_FACE, faces);
  return TopoDS::Face(faces(number));
}
