#include "io/model_file.hpp"

#include "io/clamp.hpp"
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
  Model model{{}, newDocument()};
  if (reader.Transfer(model.document, progress))
    model.shape = shapeOf(model.document);
  model.damage = damageInStep(*reader.Reader().WS());
  return model;
}

Model readIges(const std::string& path, const Message_ProgressRange& progress) {
  IGESControl_Reader reader;
  if (reader.ReadFile(path.c_str()) != IFSelect_RetDone)
    refuse(ErrorCode::File, "it is not valid IGES");
  reader.TransferRoots(progress);
  return {reader.OneShape(), {}, damageInIges(*reader.WS())};
}

Model readBrep(const std::string& path, const Message_ProgressRange& progress) {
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
  return {shape, {}};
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

Model readAs(ModelFormat format, const std::string& path, const Message_ProgressRange& progress) {
  try {
    requireComplete(path, format);
    Model model = format == ModelFormat::Step   ? readStep(path, progress)
                  : format == ModelFormat::Iges ? readIges(path, progress)
                                                : readBrep(path, progress);
    const std::vector<std::string>& causes =
        model.damage.losses.empty() ? model.damage.faults : model.damage.losses;
    if (model.shape.IsNull())
      refuse(ErrorCode::File, "it holds no shape",
             causes.empty() ? "" : " that can be read: " + causes.front());
    return model;
  } catch (const Error&) {
    throw;
  } catch (const Standard_Failure& failure) {
    refuse(ErrorCode::File, "it is damaged: ", detail::messageOf(failure));
  }
}

} // namespace

Model readModel(const std::string& path, const Message_ProgressRange& progress) {
  const ModelFormat format = formatOf(path);
  try {
    return readAs(format, path, progress);
  } catch (const Error& error) {
    throw error.within(path);
  }
}

TopoDS_Shape readWritten(const OutputFile& file) {
  return readAs(formatOf(file.path()), file.temporary(), {}).shape;
}

void writeModel(const Model& model, const OutputFile& file, const Message_ProgressRange& progress) {
  const ModelFormat format = formatOf(file.path());
  if (format != ModelFormat::Brep)
    clampCurves(model.shape);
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
