/// OCCT's STEP and IGES readers leave out what they cannot make, and still succeed. Where a reference is
/// broken, they may crash. This finds both, and names the entities as the file does.
#pragma once

#include <XSControl_WorkSession.hxx>

#include <string>
#include <vector>

namespace shapespline::io {

using Findings = std::vector<std::string>;

/// The mistakes in a file's text. They are harmless if nothing is lost.
Findings faultsOf(XSControl_WorkSession& session);

/// Before the transfer: takes the faces and solids with broken references out of the file's model.
Findings dropBrokenStep(XSControl_WorkSession& session);
Findings dropBrokenIges(XSControl_WorkSession& session);

/// After the transfer: the faces that it has not made, and the solids that it has not closed.
Findings lostFromStep(XSControl_WorkSession& session);
Findings lostFromIges(XSControl_WorkSession& session);

} // namespace shapespline::io
