#include "publish_options.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "plots.hpp"
#include "streams.hpp"
#include "unicode.hpp"

namespace fdverify::cli {

void OutputArguments::add_to(std::vector<Option>& options) {
  options.push_back({"--out", "DIR", "Write the reports here (default fdverify-out)", &folder});
  options.push_back({"--no-plots", "", "Draw no plots", &no_plots});
  options.push_back({"--plot-format", "FORMAT", "The format of plot files (default svg)",
                     &plot_format, false, reports::plot_formats()});
  options.push_back({"--json", "", "Print the results as one JSON document", &json});
}

PublishOptions OutputArguments::publish_options() const {
  return {.folder = folder, .plots = !no_plots, .plot_format = plot_format, .json = json};
}

int deliver(const Results& results, const std::vector<std::vector<reports::Figure>>& figures,
            const OutputArguments& output, reports::OutputFolder& folder) {
  // The tables come before the files, so that they are not lost if the disk is full. The JSON comes
  // after, so that it never says "pass" ahead of a failure.
  if (!output.json) print_results(results, output.explain);
  const auto [notes, annotations] = publish(results, figures, output.publish_options(), folder);
  print_workflow_commands(output.json ? STDERR_FILENO : STDOUT_FILENO, annotations);
  if (output.json) fmt::print("{}", to_json(results));
  for (const std::string& note : notes) fmt::print(output.json ? stderr : stdout, "{}\n", note);
  std::fflush(stdout);
  for (const CaseResult& result : results.cases) {
    if (result.verdict == Verdict::error)
      fmt::print(stderr, "error: {}\n", reports::printable(result.message));
  }
  return exit_code(overall_verdict(results));
}

}  // namespace fdverify::cli
