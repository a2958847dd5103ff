#include "support/checks.hpp"
#include "support/samples.hpp"

#include <Message_ProgressIndicator.hxx>

#include <thread>

using namespace shapespline;
using namespace support;

BOOST_AUTO_TEST_SUITE(progress_suite)

namespace {

class Watcher : public Message_ProgressIndicator {
public:
  explicit Watcher(double stopAt) : stopAt_(stopAt) {}

  std::vector<double> positions;
  bool onOwnThread = true;

protected:
  bool UserBreak() override { return GetPosition() >= stopAt_; }
  void Show(const Message_ProgressScope& /*scope*/, bool /*force*/) override {
    positions.push_back(GetPosition());
    onOwnThread = onOwnThread && std::this_thread::get_id() == thread_;
  }

private:
  double stopAt_;
  std::thread::id thread_ = std::this_thread::get_id();
};

} // namespace

BOOST_AUTO_TEST_CASE(long_work_in_space_reports_and_can_be_stopped) {
  Random random(1);
  const PointList points = walk(random, 60000, {});
  for (const CurveMethod& method : std::vector<CurveMethod>{Tension{}, VariableDegree{}, Nu{}}) {
    const Handle(Watcher) patient = new Watcher(2);
    const CurveResult watched = interpolate(points, optionsFor(method), patient->Start());
    BOOST_CHECK(watched.tightenedSpans == interpolate(points, optionsFor(method)).tightenedSpans);
    const std::vector<double>& seen = patient->positions;
    BOOST_CHECK(std::count_if(seen.begin(), seen.end(), [](double x) { return x > 0.1 && x < 0.9; }) >= 4);
    BOOST_CHECK(std::is_sorted(seen.begin(), seen.end()) && patient->onOwnThread);
    BOOST_CHECK_CLOSE_FRACTION(seen.back(), 1, 1e-9);
    const Handle(Watcher) hasty = new Watcher(0.1);
    checkError([&] { interpolate(points, optionsFor(method), hasty->Start()); }, ErrorCode::Cancelled,
               "cancelled");
  }
}

BOOST_AUTO_TEST_SUITE_END()
