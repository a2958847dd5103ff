#include "io/model_file.hpp"

#include "io/fail.hpp"
#include "io/model_format.hpp"
#include "io/styles.hpp"

#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BinTools.hxx>
#include <IGESControl_Controller.hxx>
#include <IGESControl_Reader.hxx>
#include <IGESControl_Writer.hxx>
#include <Interface_Check.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <STEPCAFControl_Writer.hxx>
#include <StepData_StepModel.hxx>

namespace shapespline::io {
namespace {

Model readStep(const std::string& path, const Message_ProgressRange& progress) {
  STEPCAFControl_Reader reader;
  keepSubShapeNames();
  if (reader.ReadFile(path.c_str()) != IFSelect_RetDone)
    refuse(ErrorCode::File, "it is not valid STEP");
  if (const Handle(Interface_Check) check = reader.Reader().StepModel()->GlobalCheck(); check->HasFailed())
    refuse(ErrorCode::File, "it is not valid STEP: ", check->CFail(1));
  Model model{{}, newDocument()};
  if (reader.Transfer(model.document, progress))
    model.shape = shapeOf(model.document);
  return model;
}

TopoDS_Shape readIges(const std::string& path, const Message_ProgressRange& progress) {
  IGESControl_Reader reader;
  if (reader.ReadFile(path.c_str()) != IFSelect_RetDone)
    refuse(ErrorCode::File, "it is not valid IGES");
  reader.TransferRoots(progress);
  return reader.OneShape();
}

TopoDS_Shape readBrep(const std::string& path, const Message_ProgressRange& progress) {
  std::ifstream input = openForReading(path);
  input.exceptions(std::ios::failbit); // OCCT's reader would go on with whatever a failed read leaves.
  TopoDS_Shape shape;
  try {
    if (isBinaryBrep(path))
      BinTools::Read(shape, input, progress);
    else
      BRepTools::Read(shape, input, BRep_Builder(), progress);
  } catch (const std::ios::failure&) {
    refuse(ErrorCode::File, "it is not valid BREP, or it is cut short");
  }
  return shape;
}

bool writeStep(const Model& model, const char* path, const Message_ProgressRange& progress) {
  STEPCAFControl_Writer writer;
  keepSubShapeNames();
  if (!model.document.IsNull())
    return writer.Transfer(model.document, STEPControl_AsIs, nullptr, progress) &&
           writer.Write(path) == IFSelect_RetDone;
  return writer.ChangeWriter().Transfer(model.shape, STEPControl_AsIs, true, progress) == IFSelect_RetDone &&
         writer.Write(path) == IFSelect_RetDone;
}

bool writeIges(const TopoDS_Shape& shape, const char* path, const Message_ProgressRange& progress) {
  IGESControl_Controller::Init();
  constexpr int withTopology = 1;
  IGESControl_Writer writer("MM", withTopology);
  return writer.AddShape(shape, progress) && writer.Write(path);
}

} // namespace

Model readModel(const std::string& path, const Message_ProgressRange& progress) {
  const ModelFormat format = formatOf(path);
  try {
    requireComplete(path, format);
    Model model = format == ModelFormat::Step
                      ? readStep(path, progress)
                      : Model{(format == ModelFormat::Iges ? readIges : readBrep)(path, progress), {}};
    if (model.shape.IsNull())
      refuse(ErrorCode::File, "it holds no shape");
    return model;
  } catch (const Error& error) {
    throw error.within(path);
  } catch (const Standard_Failure& failure) {
    refuse(ErrorCode::File, path, ": it is damaged: ", failure.GetMessageString());
  }
}

void writeModel(const Model& model, const OutputFile& file, const Message_ProgressRange& progress) {
  const ModelFormat format = formatOf(file.path());
  const char* path = file.temporary().c_str();
  const bool written = format == ModelFormat::Step   ? writeStep(model, path, progress)
                       : format == ModelFormat::Iges ? writeIges(model.shape, path, progress)
                                                     : BRepTools::Write(model.shape, path, progress);
  try {
    if (!written)
      refuse(ErrorCode::File, "OCCT's writer failed; the disk may be full");
    requireComplete(file.temporary(), format);
  } catch (const Error& error) {
    throw error.within("cannot write " + file.path());
  }
}

} // namespace shapespline::io
