#pragma once

#include <cstddef>
#include <string>

#include "report.hpp"

namespace fdverify::reports {

struct Terminal {
  bool colour = false;
  std::size_t width = 100;
  bool wrap = false;  ///< off in a log, where a sentence should stay on one line to be found
};

/// Whether the file descriptor is a terminal that takes escape sequences.
bool is_terminal(int descriptor);

/// Colour only on a terminal, and never under NO_COLOR.
Terminal standard_output();

/// The verdict line, the table and the findings.
std::string to_text(const Section& section, const Terminal& terminal = {});

/// The worst cases and the tally, in at most 20 lines.
std::string summary_text(const Report& report, const Terminal& terminal = {});

}  // namespace fdverify::reports
