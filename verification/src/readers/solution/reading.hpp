#pragma once

#include <string>
#include <vector>

#include "fdverify/error.hpp"

namespace fdverify {

/// What a case says about how its solver's output is read.
struct Reading {
  std::vector<std::string> columns{};  ///< method.columns
};

/// The solution is not there, or its text breaks off: the solver is at fault, and not the reading.
class MissingOutput : public InputError {
 public:
  using InputError::InputError;
};

}  // namespace fdverify
