#pragma once

#include "command.hpp"
#include "present/publish.hpp"

namespace fdverify::cli {

/// The options of the commands that publish results.
struct OutputArguments {
  std::string folder = "fdverify-out";
  std::string plot_format = "svg";
  bool no_plots = false;
  bool json = false;
  bool explain = false;

  void add_to(std::vector<Option>& options);
  [[nodiscard]] PublishOptions publish_options() const;
};

/// Writes the reports, prints the results and returns the exit code.
int deliver(const Results& results, const std::vector<std::vector<reports::Figure>>& figures,
            const OutputArguments& output, reports::OutputFolder& folder);

}  // namespace fdverify::cli
