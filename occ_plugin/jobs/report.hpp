/// What results say of themselves, as JSON.
#pragma once

#include "fields/results.hpp"
#include "jobs/job.hpp"

namespace shapespline::jobs {

Report fromOne(const std::vector<std::size_t>& indices);

class ReportSink : public fields::ResultSink {
public:
  explicit ReportSink(Report& report) : report_(report) {}

  void flag(const char* name, bool value) override { report_[name] = value; }
  void number(const char* name, double value) override { report_[name] = value; }
  void count(const char* name, std::size_t value) override { report_[name] = value; }
  void index(const char* name, std::size_t value) override { report_[name] = value + 1; }
  void text(const char* name, const std::string& value) override { report_[name] = value; }
  void vector(const char* name, const gp_XYZ& value) override {
    report_[name] = {value.X(), value.Y(), value.Z()};
  }
  void numbers(const char* name, const std::vector<double>& values) override { report_[name] = values; }
  void wholeNumbers(const char* name, const std::vector<int>& values) override { report_[name] = values; }
  void indices(const char* name, const std::vector<std::size_t>& values) override {
    report_[name] = fromOne(values);
  }
  void parameters(const std::vector<double>& values) override { report_["parameters"] = values; }

private:
  Report& report_;
};

/// Leaves out of a report what says nothing, such as the radius of a straight curve, and counts a fit's
/// inflections.
void abridge(Report& report);

template <class Result>
void reportFields(const Result& result, Report& report) {
  ReportSink sink(report);
  fields::write(result, sink);
  abridge(report);
}

void reportCurve(const Geom_BSplineCurve& curve, Report& report);
void reportShape(const ShapeReport& shape, bool everySpan, Report& report);

} // namespace shapespline::jobs
