#include "support/checks.hpp"
#include "support/samples.hpp"

#include <shapespline/approximate.hpp>
#include <shapespline/check_shape.hpp>
#include <shapespline/find_self_crossings.hpp>
#include <shapespline/hermite.hpp>

#include <GeomAdaptor_Curve.hxx>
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
  bool UserBreak() override {
    onOwnThread = onOwnThread && std::this_thread::get_id() == thread_;
    return GetPosition() >= stopAt_;
  }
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

BOOST_AUTO_TEST_CASE(every_long_call_can_be_stopped) {
  PointList points;
  std::vector<HermitePoint> frames;
  for (int i = 0; i < 600; ++i) {
    const gp_XYZ radius(std::cos(0.01 * i), std::sin(0.01 * i), 0);
    points.emplace_back(radius);
    frames.push_back({radius, gp_XYZ(0, 0, 1) ^ radius, radius * -1});
  }
  const Handle(Geom_BSplineCurve) curve = interpolate(points).curve;
  using Range = const Message_ProgressRange&;
  const std::vector<std::function<void(Range)>> calls{
      [&](Range range) { interpolateAll(std::vector<PointList>(200, points), {}, range); },
      [&](Range range) { checkShape(curve, points, {}, range); },
      [&](Range range) { findSelfCrossings(curve, 1, range); },
      [&](Range range) { interpolateHermite(frames, {}, range); },
      [&](Range range) { approximate(GeomAdaptor_Curve(curve), {}, range); }};
  for (const auto& call : calls) {
    const Handle(Watcher) hasty = new Watcher(0);
    checkError([&] { call(hasty->Start()); }, ErrorCode::Cancelled, "cancelled");
    const Handle(Watcher) patient = new Watcher(2);
    call(patient->Start());
    BOOST_CHECK(patient->onOwnThread);
  }
}

BOOST_AUTO_TEST_SUITE_END()
