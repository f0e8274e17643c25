#include "plot/gnuplot.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <gnuplot-iostream.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <thread>

#include "unicode.hpp"

namespace fdverify::reports {
namespace {

constexpr std::string_view finished_mark = "-- finished --";

/// gnuplot-iostream would start gnuplot through a shell, which hides how it ended and gives no way
/// to stop it. So it is started here, in a process group of its own, and the stream is laid on top.
struct GnuplotProcess {
  pid_t id = 0;
  int input = -1;
  int output = -1;  ///< standard output and error
  int error = 0;    ///< why it did not start
};

GnuplotProcess start_gnuplot() {
  std::array<int, 2> in{-1, -1};
  std::array<int, 2> out{-1, -1};
  GnuplotProcess process;
  if (pipe2(in.data(), O_CLOEXEC) != 0 || pipe2(out.data(), O_CLOEXEC) != 0) {
    process.error = errno;
  } else {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, in[0], STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, out[1], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, out[1], STDERR_FILENO);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t broken_pipe;  // ends gnuplot if this process is killed, even if it ignores the signal
    sigemptyset(&broken_pipe);
    sigaddset(&broken_pipe, SIGPIPE);
    posix_spawnattr_setsigdefault(&attributes, &broken_pipe);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
    std::string program = "gnuplot";
    std::string without_startup_files = "-d";
    const std::array<char*, 3> arguments{program.data(), without_startup_files.data(), nullptr};
    process.error = posix_spawnp(&process.id, program.c_str(), &actions, &attributes,
                                 arguments.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
  }
  close(in[0]);
  close(out[1]);
  if (process.error != 0) {
    close(in[1]);
    close(out[0]);
  }
  process.input = in[1];
  process.output = out[0];
  return process;
}

/// Runs in a thread of its own with SIGPIPE blocked, so the signal that a dead gnuplot raises is
/// dropped with the thread.
void feed_gnuplot(int input, const std::vector<std::string>& scripts) {
  sigset_t broken_pipe;
  sigemptyset(&broken_pipe);
  sigaddset(&broken_pipe, SIGPIPE);
  pthread_sigmask(SIG_BLOCK, &broken_pipe, nullptr);
  std::FILE* const pipe = fdopen(input, "w");
  if (pipe == nullptr) {
    close(input);
    return;
  }
  Gnuplot gnuplot(pipe);  // closes the pipe
  for (const std::string& script : scripts) {
    gnuplot << script << "print '" << finished_mark << "'\n";
  }
}

/// All that gnuplot prints, and whether it came to an end by itself.
std::pair<std::string, bool> listen_to_gnuplot(int output, std::chrono::milliseconds patience) {
  std::string text;
  std::array<char, 4096> buffer{};
  while (true) {
    pollfd waiting{.fd = output, .events = POLLIN, .revents = 0};
    const int ready = poll(&waiting, 1, static_cast<int>(patience.count()));
    if (ready == 0) return {text, false};
    const ssize_t size = ready > 0 ? read(output, buffer.data(), buffer.size()) : -1;
    if (size > 0) {
      text.append(buffer.data(), static_cast<std::size_t>(size));
    } else if (size == 0 || errno != EINTR) {
      return {text, true};
    }
  }
}

std::string how_it_ended(int status, const std::string& last_words) {
  const std::string ending =
      WIFSIGNALED(status) ? fmt::format("gnuplot crashed ({})", strsignal(WTERMSIG(status)))
                          : fmt::format("gnuplot stopped with status {}", WEXITSTATUS(status));
  return last_words.empty() ? ending : ending + ": " + clipped(last_words, 160);
}

}  // namespace

GnuplotRun run_gnuplot(const std::vector<std::string>& scripts,
                       std::chrono::milliseconds patience) {
  const GnuplotProcess process = start_gnuplot();
  if (process.error == ENOENT) {
    return {.trouble = "gnuplot is not installed (on Debian: apt install gnuplot-nox)"};
  }
  if (process.error != 0) {
    return {.trouble = fmt::format("gnuplot did not start: {}", std::strerror(process.error))};
  }

  const std::jthread feeder(feed_gnuplot, process.input, std::cref(scripts));
  const auto [output, ended] = listen_to_gnuplot(process.output, patience);
  if (!ended) kill(-process.id, SIGKILL);
  close(process.output);
  int status = 0;
  while (waitpid(process.id, &status, 0) < 0 && errno == EINTR) {
  }

  GnuplotRun run{.worth_retrying = ended};
  std::string last_words;
  for (const std::string& line : lines_of(output)) {
    if (line == finished_mark) {
      run.finished = std::min(run.finished + 1, scripts.size());
      last_words.clear();
    } else if (const std::size_t start = line.find_first_not_of(" \t"); start != line.npos) {
      last_words = line.substr(start);
    }
  }
  if (run.finished < scripts.size()) {
    run.trouble = ended ? how_it_ended(status, last_words) : "gnuplot hung, and was stopped";
  }
  return run;
}

}  // namespace fdverify::reports
