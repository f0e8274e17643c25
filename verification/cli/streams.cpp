#include "streams.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <iostream>
#include <optional>

#include "formats.hpp"
#include "present/publish.hpp"

namespace fdverify::cli {
namespace {

/// False if the bytes were wanted and could not be written, as on a full disk.
bool write_or_drop(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno != EINTR) {
      return errno == EPIPE;
    }
  }
  return true;
}

/// One standard stream, for both C and C++.
class GuardedStream : public std::streambuf {
 public:
  GuardedStream(int descriptor, bool json, std::FILE*& file, std::ostream& stream)
      : descriptor_(descriptor) {
    if (is_github_actions()) defuser_.emplace(json);
    file_ = fopencookie(this, "w", {nullptr, pass_on, nullptr, nullptr});
    if (file_ == nullptr) return;
    const int buffering = descriptor == STDERR_FILENO ? _IONBF
                          : isatty(descriptor) == 1   ? _IOLBF
                                                      : _IOFBF;
    std::setvbuf(file_, nullptr, buffering, BUFSIZ);
    file = file_;
    stream.rdbuf(this);
  }

 protected:
  int overflow(int c) override { return c == EOF ? 0 : std::fputc(c, file_); }
  std::streamsize xsputn(const char* text, std::streamsize size) override {
    return static_cast<std::streamsize>(
        std::fwrite(text, 1, static_cast<std::size_t>(size), file_));
  }
  int sync() override { return std::fflush(file_); }

 private:
  static ssize_t pass_on(void* cookie, const char* bytes, std::size_t size) {
    GuardedStream& self = *static_cast<GuardedStream*>(cookie);
    const std::string text =
        self.defuser_ ? (*self.defuser_)({bytes, size}) : std::string(bytes, size);
    return write_or_drop(self.descriptor_, text) ? static_cast<ssize_t>(size) : 0;
  }

  int descriptor_;
  std::FILE* file_ = nullptr;
  std::optional<reports::CommandDefuser> defuser_;
};

}  // namespace

void guard_streams(bool json) {
  // A closed stream's number would go to the next file opened, and what is printed into that file.
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(descriptor, F_GETFD) < 0) open("/dev/null", O_RDWR);
  }
  std::signal(SIGPIPE, [](int) {});  // handled, not ignored, so that commands do not inherit it
  // Never destroyed: the streams are flushed after every destructor has run.
  [[maybe_unused]] static const auto* const out =
      new GuardedStream(STDOUT_FILENO, json, stdout, std::cout);
  [[maybe_unused]] static const auto* const err =
      new GuardedStream(STDERR_FILENO, false, stderr, std::cerr);
}

void print_workflow_commands(int descriptor, std::string_view commands) {
  std::fflush(stdout);
  write_or_drop(descriptor, commands);
}

}  // namespace fdverify::cli
