#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "figure.hpp"
#include "results/json.hpp"

namespace fdverify {

struct PublishOptions {
  std::filesystem::path folder{};
  bool plots = true;
  std::string plot_format = "svg";  ///< or png, pdf
  bool json = false;  ///< standard output is taken, so annotations for GitHub go to standard error
};

/// Checks, before any work is done, that the folder can be written, and withdraws the verdicts of
/// an earlier run, so that a killed run leaves none behind. Throws InputError.
void prepare_output(const PublishOptions& options);

/// Writes results.json and every other report; figures[i] belongs to case i, or there are none.
/// Returns lines for the user, such as why there are no plots. Throws if a file cannot be written.
std::vector<std::string> publish(const Results& results,
                                 const std::vector<std::vector<reports::Figure>>& figures,
                                 const PublishOptions& options);

/// Prints each case's table, with its trace if asked, and then a one-screen summary to standard
/// output.
void print_results(const Results& results, bool explain);

}  // namespace fdverify
