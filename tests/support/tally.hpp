/// What a sweep has counted and measured.
#pragma once

#include "benchmarks/timing.hpp"

#include <iostream>
#include <map>
#include <string>

namespace support {

class Tally {
public:
  void count(const std::string& what, bool happened = true) { counts_[what] += happened ? 1 : 0; }
  void record(const std::string& what, double value) { values_[what].push_back(value); }
  [[nodiscard]] int countOf(const std::string& what) { return counts_[what]; }

  bool require(const std::string& name, const std::string& what, bool holds) {
    count(what, holds);
    return holds || fault(name, "not so: " + what);
  }

  bool fault(const std::string& name, const std::string& what) {
    std::cout << name << ": " << what << std::endl;
    ++faults_;
    return false;
  }

  /// Returns the exit status.
  [[nodiscard]] int print() const {
    for (const auto& [what, count] : counts_)
      std::cout << what << ": " << count << '\n';
    for (const auto& [what, values] : values_)
      std::cout << what << ": median " << median(values) << ", largest "
                << *std::max_element(values.begin(), values.end()) << '\n';
    std::cout << "faults: " << faults_ << '\n';
    return faults_ > 0 || counts_.empty() ? 1 : 0;
  }

private:
  std::map<std::string, int> counts_;
  std::map<std::string, std::vector<double>> values_;
  int faults_ = 0;
};

} // namespace support
