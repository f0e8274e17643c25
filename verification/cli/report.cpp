#include <memory>

#include "publish_options.hpp"
#include "results/stored.hpp"

namespace fdverify::cli {
namespace {

struct ReportArguments {
  std::vector<std::string> files;
  OutputArguments output;
};

int merge_and_report(const ReportArguments& arguments) {
  std::vector<Results> parts;
  parts.reserve(arguments.files.size());
  for (const std::string& file : arguments.files) parts.push_back(read_results(file));
  const Results results = merge_results(parts);
  reports::OutputFolder folder = open_output(arguments.output.publish_options(), true);
  return deliver(results, {}, arguments.output, folder);
}

}  // namespace

Command report_command() {
  const auto a = std::make_shared<ReportArguments>();
  Command command{
      .name = "report",
      .summary = "Merge stored results and write their reports again",
      .examples = {"fdverify report shard-1/results.json shard-2/results.json --out merged",
                   "fdverify report fdverify-out --out figures --plot-format pdf"},
      .options = {{"RESULTS", "", "Results files, or folders that hold a results.json", &a->files,
                   true}},
      .run = [a] { return merge_and_report(*a); }};
  a->output.add_to(command.options);
  return command;
}

}  // namespace fdverify::cli
