/// Names for OCCT's collections that hold from 7.6 on. OCCT 8.0 deprecates its own.
#pragma once

#include <NCollection_DataMap.hxx>
#include <NCollection_IndexedMap.hxx>
#include <NCollection_List.hxx>
#include <NCollection_Map.hxx>
#include <Standard_Version.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <TopoDS_Shape.hxx>

#if OCC_VERSION_MAJOR >= 8
#include <NCollection_HArray1.hxx>
#include <NCollection_HSequence.hxx>
#include <gp_Pnt.hxx>
#include <gp_Pnt2d.hxx>
#else
#include <TColStd_HArray1OfBoolean.hxx>
#include <TColgp_HArray1OfPnt.hxx>
#include <TColgp_HArray1OfPnt2d.hxx>
#include <TopTools_HSequenceOfShape.hxx>
#endif

namespace occt {

using ShapeList = NCollection_List<TopoDS_Shape>;
using ShapeSet = NCollection_Map<TopoDS_Shape, TopTools_ShapeMapHasher>;
using IndexedShapes = NCollection_IndexedMap<TopoDS_Shape, TopTools_ShapeMapHasher>;
using ShapeImages = NCollection_DataMap<TopoDS_Shape, ShapeList, TopTools_ShapeMapHasher>;

#if OCC_VERSION_MAJOR >= 8
using PointArray = NCollection_HArray1<gp_Pnt>;
using PointArray2d = NCollection_HArray1<gp_Pnt2d>;
using FlagArray = NCollection_HArray1<bool>;
using ShapeSequence = NCollection_HSequence<TopoDS_Shape>;
#else
using PointArray = TColgp_HArray1OfPnt;
using PointArray2d = TColgp_HArray1OfPnt2d;
using FlagArray = TColStd_HArray1OfBoolean;
using ShapeSequence = TopTools_HSequenceOfShape;
#endif

} // namespace occt
