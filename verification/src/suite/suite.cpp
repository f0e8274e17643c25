#include "suite/suite.hpp"

#include <fmt/core.h>
#include <fnmatch.h>

#include <algorithm>
#include <charconv>
#include <numeric>

#include "external/arguments.hpp"
#include "external/run_files.hpp"
#include "fdverify/internal/parallel.hpp"
#include "fdverify/internal/text.hpp"
#include "files.hpp"
#include "progress.hpp"
#include "results/baseline.hpp"

namespace fdverify {
namespace {

template <class Named>
bool name_chosen(const Selection& selection, const Named& item) {
  const auto matches = [&](const std::string& glob) {
    return glob == item.name || fnmatch(glob.c_str(), item.name.c_str(), 0) == 0 ||
           (!item.group.empty() && fnmatch(glob.c_str(), item.group.c_str(), 0) == 0);
  };
  return selection.filters.empty() ||
         std::any_of(selection.filters.begin(), selection.filters.end(), matches);
}

bool tag_chosen(const Selection& selection, const std::vector<std::string>& tags) {
  return selection.tags.empty() ||
         std::any_of(tags.begin(), tags.end(),
                     [&](const std::string& tag) { return contains(selection.tags, tag); });
}

std::vector<CaseSource> chosen_sources(const SuiteOptions& options) {
  std::vector<CaseSource> sources = find_cases(options.targets, options.settings);
  const std::size_t found = sources.size();
  // A file that cannot be read may be one that was meant, so no tag hides its error. Nor does a
  // filter, unless the file was read far enough to know the names of its cases.
  std::erase_if(sources, [&](const CaseSource& source) {
    if (!source.root) return !source.group.empty() && !name_chosen(options.selection, source);
    return !name_chosen(options.selection, source) || !tag_chosen(options.selection, source.tags);
  });
  if (sources.empty()) {
    throw InputError(
        fmt::format("no case matched: --filter and --tag leave none of the {} found", found));
  }
  return sources;
}

/// The same on every machine that has the same cases (FNV-1a).
std::string fingerprint(const std::vector<std::string>& names) {
  std::uint64_t hash = 0xCBF29CE484222325U;
  for (const char c : join(names, "\n"))
    hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001B3U;
  return fmt::format("{:016x}", hash);
}

/// The shell command that runs this case alone.
std::string reproduce_command(const CaseSource& source, const SuiteOptions& options) {
  const std::string& launcher = options.commands.launcher;
  const std::string target = source.file.empty() ? source.name : source.file.string();
  std::string command =
      "fdverify run " +
      shell_word(target.starts_with('-') && target != "-" ? "./" + target : target);
  if (!source.file.empty() && !source.group.empty()) {
    const std::string variant = source.name.substr(source.group.size());
    command += " --filter " + shell_word(source.file.stem().string() + variant);
  }
  for (const std::string& setting : options.settings) command += " --set " + shell_word(setting);
  if (!launcher.empty()) command += " --launcher " + shell_word(launcher);
  return command;
}

std::filesystem::path log_folder_of(const std::string& name, const SuiteOptions& options) {
  const std::filesystem::path& logs = options.commands.log_folder;
  return logs.empty() ? logs : logs / reports::file_stem(name);
}

void remove_earlier_run_folders(const SuiteOptions& options) {
  std::error_code absent;
  for (const auto& logs :
       std::filesystem::directory_iterator(options.commands.log_folder, absent)) {
    remove_run_folders(logs);
  }
}

void remove_folders_if_passed(const CaseResult& result, const SuiteOptions& options) {
  if (result.verdict == Verdict::pass) remove_run_folders(log_folder_of(result.name, options));
}

SuiteOutcome run_all(const std::vector<CaseSource>& sources, const SuiteOptions& options) {
  std::vector<PreparedCase> cases(sources.size());
  parallel_for(sources.size(), [&](std::size_t i) {
    CommandOptions commands = options.commands;
    commands.log_folder = log_folder_of(sources[i].name, options);
    cases[i] = prepare_case(sources[i], commands);
  });
  std::vector<std::size_t> order(cases.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return std::pair(-cases[a].updates, a) < std::pair(-cases[b].updates, b);
  });
  double total = 0;
  for (const PreparedCase& prepared : cases) {
    if (prepared.updates <= options.commands.limits.updates) total += prepared.updates;
  }

  reports::Progress progress("running", total);
  const RunOptions run_options{.limits = options.commands.limits,
                               .progress = [&](double updates) { progress.add(updates); }};
  SuiteOutcome suite;
  suite.results.cases.resize(cases.size());
  suite.figures.resize(cases.size());
  parallel_for(cases.size(), [&](std::size_t k) {
    const std::size_t i = order[k];
    CaseOutcome outcome = run_case(cases[i], run_options, options.figures);
    if (!options.baseline) remove_folders_if_passed(outcome.result, options);
    outcome.result.reproduce = reproduce_command(sources[i], options);
    suite.results.cases[i] = std::move(outcome.result);
    suite.figures[i] = std::move(outcome.figures);
  });
  return suite;
}

/// `names` are the cases of all shards together. The first shard reports those that vanished.
void apply_baseline(Results& results, const std::vector<std::string>& names,
                    const SuiteOptions& options) {
  const std::vector<CaseResult>& stored = options.baseline->cases;
  for (CaseResult& result : results.cases) {
    const auto before = std::find_if(stored.begin(), stored.end(), [&](const CaseResult& other) {
      return other.name == result.name;
    });
    if (before == stored.end()) {
      result.warnings.emplace_back("the baseline does not have this case");
    } else {
      compare_with_baseline(result, *before);
    }
    remove_folders_if_passed(result, options);
  }
  if (options.shard && options.shard->index != 1) return;
  for (const CaseResult& before : stored) {
    if (!contains(names, before.name) && name_chosen(options.selection, before) &&
        tag_chosen(options.selection, before.tags)) {
      results.cases.push_back(vanished_case(before));
    }
  }
}

}  // namespace

Shard parse_shard(const std::string& text) {
  Shard shard{.index = 0, .count = 0};
  const char* end = text.data() + text.size();
  const char* at = std::from_chars(text.data(), end, shard.index).ptr;
  if (at != end && *at == '/') at = std::from_chars(at + 1, end, shard.count).ptr;
  if (at != end || shard.index < 1 || shard.index > shard.count || shard.count > Shard::most) {
    throw InputError(fmt::format("--shard {}: expected I/N with 1 <= I <= N <= {}, such as 2/4",
                                 text, Shard::most));
  }
  return shard;
}

SuiteOutcome run_suite(const SuiteOptions& options) {
  std::vector<CaseSource> sources = chosen_sources(options);
  std::vector<std::string> names;
  names.reserve(sources.size());
  for (const CaseSource& source : sources) names.push_back(source.name);
  std::sort(names.begin(), names.end());

  std::optional<Shard> shard = options.shard;
  if (shard) {
    shard->suite = fingerprint(names);
    std::erase_if(sources, [&](const CaseSource& source) {
      const auto rank = std::lower_bound(names.begin(), names.end(), source.name) - names.begin();
      return static_cast<std::size_t>(rank) % shard->count != shard->index - 1;
    });
  }
  remove_earlier_run_folders(options);
  SuiteOutcome suite = run_all(sources, options);
  suite.results.shard = shard;
  if (options.baseline) apply_baseline(suite.results, names, options);
  suite.figures.resize(suite.results.cases.size());
  return suite;
}

}  // namespace fdverify
