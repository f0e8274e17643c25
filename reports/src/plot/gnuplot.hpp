#pragma once

#include <chrono>
#include <cstddef>
#include <string>
#include <vector>

namespace fdverify::reports {

struct GnuplotRun {
  std::size_t finished = 0;     ///< how many of the scripts, from the first on, ran to their end
  std::string trouble{};        ///< why the next did not
  bool worth_retrying = false;  ///< false if gnuplot is missing or hung
};

/// Feeds the scripts to one gnuplot process, which is killed if it spends longer than `patience`
/// on one of them. Whatever becomes of gnuplot, this process lives on.
GnuplotRun run_gnuplot(const std::vector<std::string>& scripts,
                       std::chrono::milliseconds patience = std::chrono::seconds(30));

}  // namespace fdverify::reports
