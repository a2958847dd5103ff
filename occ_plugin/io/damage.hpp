/// OCCT's STEP and IGES readers leave out what they cannot make, and still succeed. This finds out what.
#pragma once

#include <XSControl_WorkSession.hxx>

#include <string>
#include <vector>

namespace shapespline::io {

/// Each entry names an entity as the file does.
struct Damage {
  std::vector<std::string> losses; ///< The model lacks something that the file describes.
  std::vector<std::string> faults; ///< The file has mistakes; they are harmless if nothing is lost.
};

/// Both take a reader's session after its transfer.
Damage damageInStep(XSControl_WorkSession& session);
Damage damageInIges(XSControl_WorkSession& session);

} // namespace shapespline::io
