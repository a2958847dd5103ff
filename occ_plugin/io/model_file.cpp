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
#include <IGESData_IGESModel.hxx>
#include <IGESData_IGESWriter.hxx>
#include <IGESSelect_WorkLibrary.hxx>
#include <Interface_Check.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <STEPCAFControl_Writer.hxx>
#include <StepData_Protocol.hxx>
#include <StepData_StepModel.hxx>
#include <StepData_StepWriter.hxx>
#include <XSControl_WorkSession.hxx>

#include <cerrno>
#include <limits>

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

/// OCCT's writers keep 9 to 13 digits, which moves a far point by more than its tolerance and bends a
/// straight run. Sixteen are the most that fit their buffers.
void keepAllDigits(Interface_FloatWriter& numbers) {
  numbers.SetFormat("%#.16G");
  numbers.SetFormatForRange("%#.0f", 0, std::numeric_limits<double>::min());
}

bool writeStep(const Model& model, std::ostream& output, const Message_ProgressRange& progress) {
  STEPCAFControl_Writer writer;
  keepSubShapeNames();
  STEPControl_Writer& plain = writer.ChangeWriter();
  if (model.document.IsNull()
          ? plain.Transfer(model.shape, STEPControl_AsIs, true, progress) != IFSelect_RetDone
          : !writer.Transfer(model.document, STEPControl_AsIs, nullptr, progress))
    return false;
  StepData_StepWriter text(plain.Model());
  keepAllDigits(text.FloatWriter());
  text.SendModel(Handle(StepData_Protocol)::DownCast(plain.WS()->Protocol()));
  return text.Print(output);
}

bool writeIges(const TopoDS_Shape& shape, std::ostream& output, const Message_ProgressRange& progress) {
  IGESControl_Controller::Init();
  constexpr int withTopology = 1;
  IGESControl_Writer writer("MM", withTopology);
  if (!writer.AddShape(shape, progress))
    return false;
  writer.ComputeModel();
  IGESData_IGESWriter text(writer.Model());
  keepAllDigits(text.FloatWriter());
  text.SendModel(IGESSelect_WorkLibrary::DefineProtocol());
  return text.Print(output);
}

bool writeBrep(const TopoDS_Shape& shape, std::ostream& output, const Message_ProgressRange& progress) {
  output << "DBRep_DrawableShape\n"; // DRAW's restore looks for this.
  BRepTools::Write(shape, output, progress);
  return true;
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
  file.write([&](std::ostream& output) {
    errno = 0;
    const bool written = format == ModelFormat::Step   ? writeStep(model, output, progress)
                         : format == ModelFormat::Iges ? writeIges(model.shape, output, progress)
                                                       : writeBrep(model.shape, output, progress);
    if (errno == ENOMEM && output) // The translators catch this, and go on without the entity.
      throw std::bad_alloc();
    if (!written && output)
      refuse(ErrorCode::File, "cannot write ", file.path(),
             ": OCCT cannot translate the shape into this format");
  });
}

} // namespace shapespline::io
