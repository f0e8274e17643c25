#include "readers/formats/library.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <system_error>

#include "fdverify/error.hpp"

namespace fdverify {
namespace {

/// The processor time after which a library counts as stuck: a fixed part, and a part that allows
/// for unpacking as much as the limit at a crawl.
constexpr double stuck_seconds = 10;
constexpr double slowest_bytes_per_second = 4e7;

/// Writes or reads the plain values that cross between the two processes.
struct Transfer {
  std::FILE* file;
  bool writing;
  bool whole = true;

  void bytes(void* data, std::size_t size) {
    if (size == 0 || !whole) return;
    whole = (writing ? std::fwrite(data, size, 1, file) : std::fread(data, size, 1, file)) == 1;
  }
  template <class List>
  void length(List& list) {
    std::size_t size = list.size();
    bytes(&size, sizeof size);
    if (whole) list.resize(size);
  }
  template <class List>
  void flat(List& list) {
    length(list);
    bytes(list.data(), list.size() * sizeof(typename List::value_type));
  }
  void outcome(std::string& error, std::vector<Array>& arrays) {
    flat(error);
    length(arrays);
    for (Array& array : arrays) {
      flat(array.data.name);
      flat(array.data.values);
      bytes(&array.data.rounding, sizeof(Rounding));
      flat(array.shape);
      length(array.axes);
      for (std::string& axis : array.axes) flat(axis);
      flat(array.unreadable);
    }
  }
};

[[noreturn]] void read_as_child(std::FILE* file, double limit_bytes,
                                const std::function<std::vector<Array>()>& read) {
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  constexpr double an_hour = 3600;
  const auto seconds = static_cast<rlim_t>(
      std::min(stuck_seconds + limit_bytes / slowest_bytes_per_second, an_hour));
  const rlimit processor{seconds, seconds};
  setrlimit(RLIMIT_CPU, &processor);
  // Neither the host's handlers nor the libraries' complaints belong to this process.
  for (const int number : {SIGSEGV, SIGBUS, SIGFPE, SIGABRT, SIGINT, SIGTERM}) {
    std::signal(number, SIG_DFL);
  }
  if (const int nowhere = open("/dev/null", O_WRONLY); nowhere >= 0) {
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
  }
  setenv("HDF5_USE_FILE_LOCKING", "FALSE", 1);  // shared file systems often have no locks

  std::string error;
  std::vector<Array> arrays;
  try {
    arrays = read();
  } catch (const std::exception& thrown) {
    error = thrown.what();
  }
  Transfer{file, true}.outcome(error, arrays);
  std::fflush(file);
  _exit(0);
}

}  // namespace

SharedLibrary::SharedLibrary(const char* file, const char* package)
    : handle_(dlopen(file, RTLD_LAZY | RTLD_LOCAL)) {
  if (handle_ == nullptr) {
    throw InputError(fmt::format(
        "it needs the library {}, which cannot be loaded; on Debian, install {}", file, package));
  }
}

void* SharedLibrary::address_of(const char* name) const {
  void* address = dlsym(handle_, name);
  if (address == nullptr) throw InputError(fmt::format("its library lacks {}", name));
  return address;
}

std::vector<Array> read_in_isolation(Source& source,
                                     const std::function<std::vector<Array>()>& read) {
  if (source.file().empty()) throw InputError("it can be read only from an uncompressed file");
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(
      fdopen(memfd_create("arrays", MFD_CLOEXEC), "w+b"), std::fclose);
  const pid_t child = file ? fork() : -1;
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start a reader");
  if (child == 0) read_as_child(file.get(), source.left(), read);
  while (waitpid(child, nullptr, 0) < 0 && errno == EINTR) continue;

  std::string error;
  std::vector<Array> arrays;
  Transfer transfer{file.get(), false, std::fseek(file.get(), 0, SEEK_SET) == 0};
  transfer.outcome(error, arrays);
  if (!transfer.whole) throw InputError("it is damaged: its library broke down on it");
  if (!error.empty()) throw InputError(error);
  for (const Array& array : arrays) {
    source.spend_on_values(static_cast<double>(array.data.values.size()));
  }
  return arrays;
}

void refuse_without_library(const char* package) {
  throw InputError(fmt::format(
      "it needs a library that this fdverify was built without; install {} and build it again",
      package));
}

}  // namespace fdverify
