#include "cli/console.hpp"

#include "io/files.hpp"

#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <Message_ProgressScope.hxx>

#include <csignal>
#include <cstdio>
#include <cstdlib>

namespace shapespline::cli {
namespace {

using namespace std::chrono_literals;

extern "C" void onSignal(int number) {
  io::OutputFile::discardAll();
  if (number == SIGSEGV || number == SIGABRT) {
    io::writeAll(io::standardError,
                 "shapespline: the work was abandoned: the model is damaged, or memory ran out. "
                 "Nothing was written.\n");
    std::_Exit(1);
  }
  std::signal(number, SIG_DFL);
  std::raise(number);
}

void catchUnlessIgnored(int number) {
  if (std::signal(number, onSignal) == SIG_IGN)
    std::signal(number, SIG_IGN);
}

} // namespace

Console::Console() : output_(io::divertStandardOutput()) {
  Message::DefaultMessenger()->ChangePrinters().Clear();
}

bool Console::print(const std::string& text) const {
  return io::writeAll(output_, text);
}

void cleanUpOnSignals() {
  for (const int number : {SIGINT, SIGTERM, SIGSEGV, SIGABRT})
    catchUnlessIgnored(number);
#ifndef _WIN32
  catchUnlessIgnored(SIGHUP);
  catchUnlessIgnored(SIGPIPE);
  std::signal(SIGXFSZ, SIG_IGN); // A write past the limit then fails, and is reported.
#endif
}

ProgressLine::ProgressLine(bool wanted)
    : wanted_(wanted && io::isTerminal(io::standardError)), next_(std::chrono::steady_clock::now() + 500ms) {}

void ProgressLine::Show(const Message_ProgressScope& /*scope*/, bool /*force*/) {
  const auto now = std::chrono::steady_clock::now();
  if (!wanted_ || now < next_)
    return;
  next_ = now + 100ms;
  shown_ = true;
  std::fprintf(stderr, "\rshapespline: %3.0f %%", 100 * GetPosition());
}

void ProgressLine::clear() {
  if (shown_)
    std::fputs("\r\033[K", stderr);
  wanted_ = shown_ = false;
}

} // namespace shapespline::cli
