/// The tool's dealings with its terminal.
#pragma once

#include <Message_ProgressIndicator.hxx>

#include <chrono>
#include <string>

namespace shapespline::cli {

/// Keeps standard output for the report: OCCT's readers and writers print there as they please.
class Console {
public:
  Console();
  /// Says whether all was written.
  [[nodiscard]] bool print(const std::string& text) const;

private:
  int output_;
};

/// Removes unfinished files when the tool is interrupted or crashes.
void cleanUpOnSignals();

/// A line of progress on standard error, if that is a terminal and the work takes a while.
class ProgressLine : public Message_ProgressIndicator {
public:
  explicit ProgressLine(bool wanted);
  void clear();

protected:
  void Show(const Message_ProgressScope& scope, bool force) override;

private:
  bool wanted_;
  bool shown_ = false;
  std::chrono::steady_clock::time_point next_;
};

} // namespace shapespline::cli
