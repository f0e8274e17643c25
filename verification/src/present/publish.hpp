#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "figure.hpp"
#include "folder.hpp"
#include "results/json.hpp"

namespace fdverify {

struct PublishOptions {
  std::filesystem::path folder{};
  bool plots = true;
  std::string plot_format = "svg";  ///< or png, pdf
  bool json = false;  ///< standard output is taken, so annotations for GitHub go to standard error
};

/// Opens the folder for `run` or `report`, which hold it until their reports are written. This
/// checks that it can be written, and withdraws the verdicts of an earlier run, so that a killed
/// run leaves none behind. Throws InputError.
reports::OutputFolder open_output(const PublishOptions& options, bool keep_logs);

struct Published {
  std::vector<std::string> notes{};  ///< lines for the user, such as why there are no plots
  std::string annotations{};         ///< workflow commands, if this is GitHub Actions
};

/// Writes results.json and every other report; figures[i] belongs to case i, or there are none.
/// Throws if a file cannot be written.
Published publish(const Results& results, const std::vector<std::vector<reports::Figure>>& figures,
                  const PublishOptions& options, reports::OutputFolder& folder);

bool is_github_actions();

/// Prints each case's table, with its trace if asked, and then a one-screen summary to standard
/// output.
void print_results(const Results& results, bool explain);

}  // namespace fdverify
