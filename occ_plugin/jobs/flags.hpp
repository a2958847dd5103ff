/// The libraries' options, as a command line gives them.
#pragma once

#include "fields/options.hpp"

#include <map>

namespace shapespline::jobs {

/// One that was given.
struct Flag {
  std::vector<std::string> words; ///< One for each time; none for a switch or a number.
  double number = 0;
  bool hasCoordinates = false;
};

/// By their names without dashes in front, as in "corner-angle".
using Flags = std::map<std::string, Flag>;

/// Points count from 1, angles are in degrees, and lists have commas or blanks between their numbers. An
/// option that is on by default is turned off by a flag that starts with "no-".
class FlagSource : public fields::OptionSource {
public:
  /// `count` is that of the points.
  FlagSource(const Flags& flags, std::size_t count) : flags_(flags), count_(count) {}

  std::optional<bool> flag(const char* name) override;
  std::optional<double> number(const char* name) override;
  std::optional<double> angle(const char* name) override;
  std::optional<int> wholeNumber(const char* name) override;
  std::optional<std::string> text(const char* name) override;
  std::optional<gp_XYZ> vector(const char* name) override;
  std::optional<std::vector<double>> numbers(const char* name) override;
  std::optional<std::vector<int>> wholeNumbers(const char* name) override;
  std::optional<std::vector<std::size_t>> pointIndices(const char* name) override;
  std::optional<std::vector<Tangent>> tangents() override;
  [[nodiscard]] std::string spelled(const char* name) const override;

private:
  [[nodiscard]] const Flag* find(const std::string& name) const;

  const Flags& flags_;
  std::size_t count_;
};

} // namespace shapespline::jobs
