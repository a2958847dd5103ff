#include "io/damage.hpp"

#include "io/fail.hpp"

#include <BRep_Tool.hxx>
#include <IGESData_IGESEntity.hxx>
#include <Interface_Check.hxx>
#include <Interface_EntityIterator.hxx>
#include <Interface_Graph.hxx>
#include <Interface_InterfaceModel.hxx>
#include <StepRepr_ShapeRepresentationRelationship.hxx>
#include <StepShape_ConnectedFaceSet.hxx>
#include <StepShape_Face.hxx>
#include <StepShape_FaceBound.hxx>
#include <StepShape_ManifoldSolidBrep.hxx>
#include <StepShape_ShapeDefinitionRepresentation.hxx>
#include <StepShape_ShapeRepresentation.hxx>
#include <StepShape_ShellBasedSurfaceModel.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TopExp_Explorer.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>

#include <algorithm>

namespace shapespline::io {
namespace {

using Entity = Handle(Standard_Transient);

/// What a reader has made of a file's entities.
class Reading {
public:
  explicit Reading(XSControl_WorkSession& session)
      : model_(session.Model()), transfer_(session.TransferReader()->TransientProcess()) {}

  [[nodiscard]] int count() const { return model_->NbEntities(); }
  [[nodiscard]] Entity entity(int number) const { return model_->Value(number); }
  [[nodiscard]] std::string nameOf(const Entity& entity) const {
    return model_->StringLabel(entity)->ToCString();
  }
  [[nodiscard]] bool isUnknown(const Entity& entity) const {
    return model_->IsUnknownEntity(model_->Number(entity));
  }
  [[nodiscard]] bool wasTried(const Entity& entity) const { return transfer_->IsBound(entity); }
  [[nodiscard]] bool hasFailed(const Entity& entity) const { return transfer_->Check(entity)->HasFailed(); }
  [[nodiscard]] TopoDS_Shape shapeOf(const Entity& entity) const {
    return TransferBRep::ShapeResult(transfer_, entity);
  }

  /// The mistakes in the file's text.
  [[nodiscard]] std::vector<std::string> faults() const {
    std::vector<std::string> found;
    const Handle(Interface_Check) whole = model_->GlobalCheck();
    for (int k = 1; k <= whole->NbFails(); ++k)
      found.emplace_back(whole->CFail(k));
    for (int number = 1; number <= count(); ++number)
      if (const Handle(Interface_Check) check = model_->Check(number, true); check->HasFailed())
        found.push_back(text(nameOf(entity(number)), ": ", check->CFail(1)));
    return found;
  }

private:
  Handle(Interface_InterfaceModel) model_;
  Handle(Transfer_TransientProcess) transfer_;
};

bool isClosedSolid(const TopoDS_Shape& shape) {
  for (TopExp_Explorer shell(shape, TopAbs_SHELL); shell.More(); shell.Next())
    if (!BRep_Tool::IsClosed(shell.Current()))
      return false;
  return TopExp_Explorer(shape, TopAbs_SOLID).More() &&
         !TopExp_Explorer(shape, TopAbs_FACE, TopAbs_SOLID).More();
}

/// A reference to an entity that is missing, or of the wrong type, is read as null.
template <class List>
bool hasGap(const List& list) {
  if (list.IsNull())
    return true;
  for (int k = list->Lower(); k <= list->Upper(); ++k)
    if (list->Value(k).IsNull())
      return true;
  return false;
}

/// What is lost of a STEP entity that a shape uses, or null.
const char* lossOf(const Reading& reading, const Entity& entity) {
  if (const auto face = Handle(StepShape_Face)::DownCast(entity))
    return reading.shapeOf(face).IsNull()                   ? "a face, cannot be made"
           : face->NbBounds() > 0 && hasGap(face->Bounds()) ? "a face, lacks one of its boundaries"
                                                            : nullptr;
  if (entity->IsKind(STANDARD_TYPE(StepShape_FaceBound)))
    return reading.hasFailed(entity) ? "the boundary of a face, cannot be made" : nullptr;
  if (const auto shell = Handle(StepShape_ConnectedFaceSet)::DownCast(entity))
    return shell->NbCfsFaces() > 0 && hasGap(shell->CfsFaces()) ? "a shell, lacks one of its faces" : nullptr;
  if (const auto sheets = Handle(StepShape_ShellBasedSurfaceModel)::DownCast(entity))
    return hasGap(sheets->SbsmBoundary()) ? "a surface model, lacks one of its shells" : nullptr;
  if (const auto part = Handle(StepShape_ShapeRepresentation)::DownCast(entity))
    return part->NbItems() > 0 && hasGap(part->Items()) ? "a part, lacks one of its items" : nullptr;
  if (const auto link = Handle(StepShape_ShapeDefinitionRepresentation)::DownCast(entity))
    return link->UsedRepresentation().IsNull() ? "a part, lacks its shape" : nullptr;
  if (const auto link = Handle(StepRepr_ShapeRepresentationRelationship)::DownCast(entity))
    return link->Rep1().IsNull() || link->Rep2().IsNull() ? "a part, lacks its shape" : nullptr;
  return nullptr;
}

bool isAmong(int type, std::initializer_list<int> types) {
  return std::find(types.begin(), types.end(), type) != types.end();
}

} // namespace

Damage damageInStep(XSControl_WorkSession& session) {
  const Reading reading(session);
  Interface_Graph used(session.Graph(), false);
  used.ResetStatus();
  for (int number = 1; number <= reading.count(); ++number)
    if (const Entity entity = reading.entity(number);
        entity->IsKind(STANDARD_TYPE(StepShape_ShapeDefinitionRepresentation)) ||
        entity->IsKind(STANDARD_TYPE(StepRepr_ShapeRepresentationRelationship)) || reading.wasTried(entity))
      used.GetFromEntity(entity, true);

  Damage damage{{}, reading.faults()};
  std::vector<std::string> solids; // These come last, since a lost face is their likely cause.
  for (int number = 1; number <= reading.count(); ++number) {
    const Entity entity = reading.entity(number);
    if (!used.IsPresent(number))
      continue;
    if (const char* loss = lossOf(reading, entity))
      damage.losses.push_back(text(reading.nameOf(entity), ", ", loss));
    if (entity->IsKind(STANDARD_TYPE(StepShape_ManifoldSolidBrep)) && !isClosedSolid(reading.shapeOf(entity)))
      solids.push_back(text(reading.nameOf(entity), ", a solid, does not close"));
  }
  damage.losses.insert(damage.losses.end(), solids.begin(), solids.end());
  return damage;
}

Damage damageInIges(XSControl_WorkSession& session) {
  constexpr int solid = 186;
  const std::initializer_list<int> faces{108, 114, 118, 120, 122, 128, 140, 143, 144, 510};
  const std::initializer_list<int> boundaries{102, 141, 142, 504, 508, 514};
  const Reading reading(session);
  Damage damage{{}, reading.faults()};
  for (int number = 1; number <= reading.count(); ++number) {
    const auto entity = Handle(IGESData_IGESEntity)::DownCast(reading.entity(number));
    const int type = entity->TypeNumber();
    const std::string name = text(reading.nameOf(entity), ", of type ", type);
    if (reading.isUnknown(entity)) {
      damage.faults.push_back(name + ", is not known");
      for (Interface_EntityIterator user = session.Graph().Sharings(entity); user.More(); user.Next())
        if (const int kind = Handle(IGESData_IGESEntity)::DownCast(user.Value())->TypeNumber();
            kind == solid || isAmong(kind, faces) || isAmong(kind, boundaries))
          damage.losses.push_back(
              text(name, ", is not known, and ", reading.nameOf(user.Value()), " is made of it"));
    } else if (type == solid && reading.wasTried(entity) && !isClosedSolid(reading.shapeOf(entity))) {
      damage.losses.push_back(name + ", a solid, does not close");
    } else if ((isAmong(type, faces) || isAmong(type, boundaries)) && reading.hasFailed(entity) &&
               reading.shapeOf(entity).IsNull()) {
      damage.losses.push_back(name + (isAmong(type, faces) ? ", a face" : ", a boundary") +
                              ", cannot be made");
    }
  }
  return damage;
}

} // namespace shapespline::io
