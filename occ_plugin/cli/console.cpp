#include "cli/console.hpp"

#include "io/files.hpp"

#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <Message_ProgressScope.hxx>

#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <string_view>

namespace shapespline::cli {
namespace {

using namespace std::chrono_literals;

bool writeAll(int file, std::string_view text) {
  for (ssize_t written = 0; !text.empty(); text.remove_prefix(static_cast<std::size_t>(written)))
    if (written = write(file, text.data(), text.size()); written < 0)
      return false;
  return true;
}

extern "C" void onSignal(int number) {
  io::OutputFile::discardAll();
  if (number == SIGSEGV || number == SIGABRT) {
    writeAll(STDERR_FILENO, "shapespline: the work was abandoned: the model is damaged, or memory ran out. "
                            "Nothing was written.\n");
    _exit(1);
  }
  std::signal(number, SIG_DFL);
  std::raise(number);
}

} // namespace

Console::Console() : output_(dup(STDOUT_FILENO)) {
  Message::DefaultMessenger()->ChangePrinters().Clear();
  const int sink = open("/dev/null", O_WRONLY);
  dup2(sink, STDOUT_FILENO);
  close(sink);
}

bool Console::print(const std::string& text) const {
  return writeAll(output_, text);
}

void cleanUpOnSignals() {
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGSEGV, SIGABRT})
    if (std::signal(number, onSignal) == SIG_IGN)
      std::signal(number, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN); // A write past the limit then fails, and is reported.
}

ProgressLine::ProgressLine(bool wanted)
    : wanted_(wanted && isatty(STDERR_FILENO) != 0), next_(std::chrono::steady_clock::now() + 500ms) {}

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
