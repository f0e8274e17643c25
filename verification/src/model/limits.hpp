#pragma once

namespace fdverify {

/// Work past these is refused at once, with the option that raises the limit.
struct Limits {
  double nodes = 1e8;         ///< on one level; --max-nodes
  double updates = 1e12;      ///< of nodes, in one case; --max-updates
  double output_bytes = 2e9;  ///< from one run of a command; --max-output
  double seconds = 600;       ///< for one run of a command; --timeout
};

}  // namespace fdverify
