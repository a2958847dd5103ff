/// OCCT programs turn floating-point traps on with `OSD::SetSignal`. This library counts on infinities and on
/// divisions whose results are not used, so it works with them off.
#pragma once

#include <cfenv>

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace shapespline::detail {

/// Keeps this thread's traps off while it lives, and then leaves them as they were.
class TrapsOff {
public:
  TrapsOff() : held_(mayBeOn() && std::feholdexcept(&before_) == 0) {}
  TrapsOff(const TrapsOff&) = delete;
  TrapsOff& operator=(const TrapsOff&) = delete;
  ~TrapsOff() {
    if (held_)
      std::fesetenv(&before_);
  }

private:
  /// Saving the whole environment would take a tenth of the time of a short curve.
  static bool mayBeOn() {
#ifdef __SSE2__
    return (_mm_getcsr() & _MM_MASK_MASK) != _MM_MASK_MASK;
#else
    return true;
#endif
  }

  std::fenv_t before_{};
  bool held_;
};

} // namespace shapespline::detail
