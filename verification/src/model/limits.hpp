#pragma once

#include <optional>

namespace fdverify {

/// Work past these is refused at once, with the option that raises the limit.
struct Limits {
  double nodes = 1e8;         ///< on one level; --max-nodes
  double updates = 1e12;      ///< of nodes, in one case; --max-updates
  double output_bytes = 2e9;  ///< from one run of a command; --max-output
  double seconds = 600;       ///< for one run of a command; --timeout
  /// The bytes of one run of a built-in scheme; --max-memory. If it is not given, a run may fill
  /// the machine, but its sparse LU factors only 2 GB, which already take half a minute to make.
  std::optional<double> memory{};
};

}  // namespace fdverify
