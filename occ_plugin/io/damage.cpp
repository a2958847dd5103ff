#include "io/damage.hpp"

#include "io/fail.hpp"

#include <BRep_Tool.hxx>
#include <IGESSolid_Face.hxx>
#include <IGESSolid_Shell.hxx>
#include <Interface_Check.hxx>
#include <Interface_EntityIterator.hxx>
#include <Interface_Graph.hxx>
#include <Interface_InterfaceModel.hxx>
#include <StepGeom_GeometricRepresentationItem.hxx>
#include <StepGeom_Pcurve.hxx>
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
#include <optional>
#include <set>

namespace shapespline::io {
namespace {

using Entity = Handle(Standard_Transient);
using Entities = std::set<const Standard_Transient*>;

template <class... Kinds>
bool isA(const Entity& entity) {
  return (entity->IsKind(STANDARD_TYPE(Kinds)) || ...);
}

bool hasIgesType(const Entity& entity, std::initializer_list<int> types) {
  const int type = Handle(IGESData_IGESEntity)::DownCast(entity)->TypeNumber();
  return std::find(types.begin(), types.end(), type) != types.end();
}

bool isIgesFace(const Entity& entity) {
  return hasIgesType(entity, {108, 114, 118, 120, 122, 128, 140, 143, 144, 510});
}

bool isIgesBoundary(const Entity& entity) {
  return hasIgesType(entity, {102, 141, 142, 504, 508, 514});
}

bool isIgesSolid(const Entity& entity) {
  return hasIgesType(entity, {186});
}

/// A file's entities, and what the reader has made of them.
class Contents {
public:
  explicit Contents(XSControl_WorkSession& session) : session_(session), model_(session.Model()) {
    for (int number = 1; number <= model_->NbEntities(); ++number)
      all_.push_back(model_->Value(number));
  }

  [[nodiscard]] const std::vector<Entity>& all() const { return all_; }
  [[nodiscard]] std::string nameOf(const Entity& entity) const {
    return model_->StringLabel(entity)->ToCString();
  }
  [[nodiscard]] bool isUnknown(const Entity& entity) const {
    return model_->IsUnknownEntity(model_->Number(entity));
  }
  [[nodiscard]] Handle(Interface_Check) checkOf(const Entity& entity) const {
    return model_->Check(model_->Number(entity), true);
  }

  /// OCCT's message, if the entity refers to one that is missing or of the wrong type.
  [[nodiscard]] std::optional<std::string> brokenReference(const Entity& entity) const {
    const Handle(Interface_Check) check = checkOf(entity);
    for (int k = 1; k <= check->NbFails(); ++k)
      if (const std::string message = check->CFail(k);
          message.find("Entity") != std::string::npos || message.find("Unresolved") != std::string::npos)
        return message;
    return std::nullopt;
  }

  /// The given entities and all that they refer to, directly or not.
  [[nodiscard]] Entities below(std::vector<Entity> open) const {
    Entities found;
    while (!open.empty()) {
      const Entity entity = open.back();
      open.pop_back();
      if (model_->Number(entity) > 0 && found.insert(entity.get()).second)
        for (Interface_EntityIterator part = session_.Graph().Shareds(entity); part.More(); part.Next())
          open.push_back(part.Value());
    }
    return found;
  }

  [[nodiscard]] std::vector<Entity> usersOf(const Entity& entity) const {
    std::vector<Entity> users;
    for (Interface_EntityIterator user = session_.Graph().Sharings(entity); user.More(); user.Next())
      users.push_back(user.Value());
    return users;
  }

  /// Adds an entity and its users, as far up as a face.
  void spoil(const Entity& entity, Entities& spoilt) const {
    if (spoilt.insert(entity.get()).second &&
        !isA<StepShape_Face, IGESSolid_Face, StepShape_ConnectedFaceSet, IGESSolid_Shell>(entity))
      for (const Entity& user : usersOf(entity))
        spoil(user, spoilt);
  }

  [[nodiscard]] bool wasTried(const Entity& entity) const { return transfer()->IsBound(entity); }
  [[nodiscard]] bool hasFailed(const Entity& entity) const {
    return wasTried(entity) && transfer()->Check(entity)->HasFailed();
  }
  [[nodiscard]] TopoDS_Shape shapeOf(const Entity& entity) const {
    return TransferBRep::ShapeResult(transfer(), entity);
  }

private:
  [[nodiscard]] Handle(Transfer_TransientProcess) transfer() const {
    return session_.TransferReader()->TransientProcess();
  }

  XSControl_WorkSession& session_;
  Handle(Interface_InterfaceModel) model_;
  std::vector<Entity> all_;
};

/// The entities that a STEP file's parts are made of.
std::vector<Entity> usedInStep(const Contents& contents) {
  const std::vector<Entity>& all = contents.all();
  std::vector<Entity> roots;
  std::copy_if(all.begin(), all.end(), std::back_inserter(roots),
               isA<StepShape_ShapeDefinitionRepresentation, StepRepr_ShapeRepresentationRelationship>);
  if (roots.empty()) // OCCT then takes the shapes without products.
    std::copy_if(all.begin(), all.end(), std::back_inserter(roots), isA<StepShape_ShapeRepresentation>);
  const Entities below = contents.below(roots);
  std::vector<Entity> used;
  std::copy_if(all.begin(), all.end(), std::back_inserter(used),
               [&](const Entity& entity) { return below.count(entity.get()) > 0; });
  return used;
}

/// Null for an entity that says nothing of the shape.
const char* roleInStep(const Entity& entity) {
  if (isA<StepShape_Face>(entity))
    return "a face";
  if (isA<StepShape_ConnectedFaceSet, StepShape_ShellBasedSurfaceModel>(entity))
    return "a shell";
  if (isA<StepShape_TopologicalRepresentationItem>(entity))
    return "in the boundary of a face";
  if (isA<StepShape_ManifoldSolidBrep>(entity))
    return "a solid";
  if (isA<StepShape_ShapeRepresentation, StepShape_ShapeDefinitionRepresentation,
          StepRepr_ShapeRepresentationRelationship>(entity))
    return "a part";
  // The reader makes a pcurve anew if it must.
  return isA<StepGeom_GeometricRepresentationItem>(entity) && !isA<StepGeom_Pcurve>(entity)
             ? "in the geometry of a part"
             : nullptr;
}

/// Takes the null and the spoilt entities out of a list, unless none would be left: OCCT has no empty arrays.
template <class List>
Handle(List) without(const Handle(List)& list, const Entities& spoilt) {
  std::vector<int> kept;
  for (int k = 1; !list.IsNull() && k <= list->Length(); ++k)
    if (!list->Value(k).IsNull() && spoilt.count(list->Value(k).get()) == 0)
      kept.push_back(k);
  if (kept.empty())
    return list;
  Handle(List) rest = new List(1, static_cast<int>(kept.size()));
  for (int k = 1; k <= rest->Length(); ++k)
    rest->SetValue(k, list->Value(kept[static_cast<std::size_t>(k - 1)]));
  return rest;
}

/// OCCT 8.0 renames the types of the two lists.
template <class Faces, class Senses>
void dropFaces(IGESSolid_Shell& shell, const Entities& spoilt,
               void (IGESSolid_Shell::*init)(const Handle(Faces)&, const Handle(Senses)&)) {
  std::vector<int> kept;
  for (int k = 1; k <= shell.NbFaces(); ++k)
    if (!shell.Face(k).IsNull() && spoilt.count(shell.Face(k).get()) == 0)
      kept.push_back(k);
  const int count = static_cast<int>(kept.size());
  if (count == 0 || count == shell.NbFaces())
    return;
  const Handle(Faces) faces = new Faces(1, count);
  const Handle(Senses) senses = new Senses(1, count);
  for (int k = 1; k <= count; ++k) {
    const int from = kept[static_cast<std::size_t>(k - 1)];
    faces->SetValue(k, shell.Face(from));
    senses->SetValue(k, shell.Orientation(from) ? 1 : 0);
  }
  (shell.*init)(faces, senses);
}

bool isClosedSolid(const TopoDS_Shape& shape) {
  for (TopExp_Explorer shell(shape, TopAbs_SHELL); shell.More(); shell.Next())
    if (!BRep_Tool::IsClosed(shell.Current()))
      return false;
  return TopExp_Explorer(shape, TopAbs_SOLID).More() &&
         !TopExp_Explorer(shape, TopAbs_FACE, TopAbs_SOLID).More();
}

/// Of a missing entity, OCCT's message gives the number last. Its first number is no entity's.
std::string plainly(const std::string& message) {
  const std::size_t number = message.rfind('#');
  if (message.rfind("Unresolved Reference", 0) != 0 || number == std::string::npos)
    return message;
  return message.substr(number, message.find(')', number) - number) + " is referred to, but missing";
}

std::string igesNameOf(const Contents& contents, const Entity& entity) {
  return text(contents.nameOf(entity), ", of type ",
              Handle(IGESData_IGESEntity)::DownCast(entity)->TypeNumber());
}

} // namespace

Findings faultsOf(XSControl_WorkSession& session) {
  const Contents contents(session);
  Findings faults;
  const Handle(Interface_Check) whole = session.Model()->GlobalCheck();
  for (int k = 1; k <= whole->NbFails(); ++k)
    faults.push_back(plainly(whole->CFail(k)));
  for (const Entity& entity : contents.all())
    if (const Handle(Interface_Check) check = contents.checkOf(entity); check->HasFailed())
      faults.push_back(text(contents.nameOf(entity), ": ", check->CFail(1)));
    else if (isA<IGESData_IGESEntity>(entity) && contents.isUnknown(entity))
      faults.push_back(igesNameOf(contents, entity) + ", is not known");
  return faults;
}

Findings dropBrokenStep(XSControl_WorkSession& session) {
  const Contents contents(session);
  const std::vector<Entity> used = usedInStep(contents);
  Findings losses;
  Entities spoilt;
  for (const Entity& entity : used) {
    const std::optional<std::string> cause = contents.brokenReference(entity);
    if (!cause || roleInStep(entity) == nullptr)
      continue;
    losses.push_back(text(contents.nameOf(entity), ", ", roleInStep(entity), ", is broken (", *cause, ")"));
    if (isA<StepShape_ManifoldSolidBrep, StepShape_ShellBasedSurfaceModel>(entity))
      spoilt.insert(entity.get());
    else if (isA<StepRepr_RepresentationItem>(entity) && !isA<StepShape_ConnectedFaceSet>(entity))
      contents.spoil(entity, spoilt);
  }
  if (losses.empty())
    return losses;
  for (const Entity& entity : used)
    if (const auto shell = Handle(StepShape_ConnectedFaceSet)::DownCast(entity))
      shell->SetCfsFaces(without(shell->CfsFaces(), spoilt));
    else if (const auto part = Handle(StepShape_ShapeRepresentation)::DownCast(entity))
      part->SetItems(without(part->Items(), spoilt));
  return losses;
}

Findings dropBrokenIges(XSControl_WorkSession& session) {
  const Contents contents(session);
  Findings losses;
  Entities spoilt;
  for (const Entity& entity : contents.all())
    for (const Entity& user : contents.isUnknown(entity) ? contents.usersOf(entity) : std::vector<Entity>())
      if (isIgesSolid(user) || isIgesFace(user) || isIgesBoundary(user)) {
        losses.push_back(text(igesNameOf(contents, entity), ", is not known, and ", contents.nameOf(user),
                              " is made of it"));
        contents.spoil(user, spoilt);
      }
  for (const Entity& entity : contents.all())
    if (const auto shell = Handle(IGESSolid_Shell)::DownCast(entity)) {
      const int before = shell->NbFaces();
      dropFaces(*shell, spoilt, &IGESSolid_Shell::Init);
      if (shell->NbFaces() < before)
        losses.push_back(igesNameOf(contents, entity) + ", a shell, lacks a face");
    }
  return losses;
}

Findings lostFromStep(XSControl_WorkSession& session) {
  const Contents contents(session);
  Findings losses;
  Findings solids; // These come last, since a lost face is their likely cause.
  for (const Entity& entity : usedInStep(contents)) {
    if ((isA<StepShape_Face>(entity) && contents.shapeOf(entity).IsNull()) ||
        (isA<StepShape_FaceBound>(entity) && contents.hasFailed(entity)))
      losses.push_back(text(contents.nameOf(entity), ", ", roleInStep(entity), ", cannot be made"));
    if (isA<StepShape_ManifoldSolidBrep>(entity) && !isClosedSolid(contents.shapeOf(entity)))
      solids.push_back(contents.nameOf(entity) + ", a solid, does not close");
  }
  losses.insert(losses.end(), solids.begin(), solids.end());
  return losses;
}

Findings lostFromIges(XSControl_WorkSession& session) {
  const Contents contents(session);
  Findings losses;
  for (const Entity& entity : contents.all()) {
    if (isIgesSolid(entity) && contents.wasTried(entity) && !isClosedSolid(contents.shapeOf(entity)))
      losses.push_back(igesNameOf(contents, entity) + ", a solid, does not close");
    if ((isIgesFace(entity) || isIgesBoundary(entity)) && contents.hasFailed(entity) &&
        contents.shapeOf(entity).IsNull())
      losses.push_back(igesNameOf(contents, entity) + (isIgesFace(entity) ? ", a face" : ", a boundary") +
                       ", cannot be made");
  }
  return losses;
}

} // namespace shapespline::io
