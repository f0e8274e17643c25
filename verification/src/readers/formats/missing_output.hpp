#pragma once

#include "fdverify/error.hpp"

namespace fdverify {

/// The solution is not there, or its text breaks off: the solver is at fault, and not the reading.
class MissingOutput : public InputError {
 public:
  using InputError::InputError;
};

/// Text without a table in it.
class NoRows : public MissingOutput {
 public:
  using MissingOutput::MissingOutput;
};

}  // namespace fdverify
