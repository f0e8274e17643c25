#pragma once

#include <functional>
#include <string>
#include <vector>

#include "readers/formats/source.hpp"

// Libraries that only some formats need. They are loaded when such a file is met, so nobody else
// has to install them or wait for them.

namespace fdverify {

class SharedLibrary {
 public:
  /// Throws InputError, naming the Debian package, if it is not installed. It stays loaded.
  SharedLibrary(const char* file, const char* package);

  template <class T>
  [[nodiscard]] T* find(const char* name) const {
    return reinterpret_cast<T*>(address_of(name));
  }

 private:
  [[nodiscard]] void* address_of(const char* name) const;
  void* handle_;
};

// A member that stands for the function of its name, in a class with a SharedLibrary `library`.
// The second step lets a header's own macros rename the function first.
// NOLINTBEGIN(bugprone-macro-parentheses): the argument is declared
#define FDVERIFY_LOADED(name) FDVERIFY_LOADED_AS(name)
#define FDVERIFY_LOADED_AS(name) decltype(::name)* name = library.find<decltype(::name)>(#name)
// NOLINTEND(bugprone-macro-parentheses)

/// Runs `read` in a process of its own and hands back its arrays, or its InputError. HDF5 and the
/// libraries built on it cannot be called from two threads, and a damaged file can crash them or
/// keep them busy for ever; here that is an InputError too.
std::vector<Array> read_in_isolation(Source& source,
                                     const std::function<std::vector<Array>()>& read);

/// For a format whose library was not there when fdverify was built.
[[noreturn]] void refuse_without_library(const char* package);

}  // namespace fdverify
