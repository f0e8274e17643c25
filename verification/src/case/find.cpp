#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "case/bundled.hpp"
#include "case/load.hpp"
#include "external/run_files.hpp"
#include "fdverify/internal/text.hpp"
#include "readers/text.hpp"

namespace fdverify {
namespace {

namespace fs = std::filesystem;
using Sources = std::vector<CaseSource>;

constexpr double largest_case_file = 4e6;

void append(Sources& sources, const Sources& more) {
  sources.insert(sources.end(), more.begin(), more.end());
}

Sources cases_in_file(const fs::path& file, const std::vector<std::string>& settings) {
  const std::string name = file == "-" ? "case" : file.stem().string();
  try {
    return parse_case_text(decode_text(read_bytes(file, largest_case_file), file.string()), name,
                           file, settings);
  } catch (const InputError& error) {
    return {{.name = name, .file = file, .error = LocatedError(describe(error))}};
  }
}

/// Every .toml file but for hidden ones, copies in run folders, and the project files of the usual
/// solver languages.
Sources cases_in_folder(const fs::path& folder, const std::vector<std::string>& settings) {
  const std::vector<std::string> not_cases{"pyproject", "Cargo", "Project", "Manifest", "fpm"};
  std::vector<fs::path> files;
  std::error_code failure;
  for (fs::recursive_directory_iterator entry(folder, failure), end; !failure && entry != end;
       entry.increment(failure)) {
    const fs::path& path = entry->path();
    if (path.filename().string().starts_with('.') || is_run_folder(path)) {
      entry.disable_recursion_pending();
    } else if (lower_case(path.extension().string()) == ".toml" &&
               !contains(not_cases, path.stem().string())) {
      files.push_back(path);
    }
  }
  if (failure || files.empty()) {
    const std::string why =
        failure ? "cannot read all of it: " + failure.message() : "it holds no .toml case file";
    return {{.name = folder.string(),
             .error = LocatedError(fmt::format("{}: {}", folder.string(), why))}};
  }
  std::sort(files.begin(), files.end());
  Sources sources;
  for (const fs::path& file : files) append(sources, cases_in_file(file, settings));
  return sources;
}

Sources cases_in_bundle(const BundledFile& file, const std::vector<std::string>& settings) {
  return parse_case_text(std::string(file.content), std::string(file.stem), {}, settings);
}

Sources bundled_by_name(const std::string& name, const std::vector<std::string>& settings) {
  std::vector<std::string> known;
  for (const BundledFile& file : bundled_files()) {
    known.emplace_back(file.stem);
    if (!name.starts_with(file.stem)) continue;
    Sources sources = cases_in_bundle(file, settings);
    if (name == file.stem) return sources;
    for (const CaseSource& source : sources) {
      if (source.name == name) return {source};
      known.push_back(source.name);
    }
  }
  const InputError missing(name + ": no such file, folder or bundled case",
                           {.hint = did_you_mean(name, known)});
  return {{.name = name, .error = LocatedError(describe(missing))}};
}

/// Drops a case given twice. Files that share a stem are named by their paths, since results and
/// baselines are matched by name.
void make_names_unique(Sources& sources) {
  std::set<std::pair<fs::path, std::string>> seen;
  std::map<std::string, int> uses;
  std::erase_if(sources, [&](const CaseSource& source) {
    std::error_code ignored;
    const fs::path real = fs::weakly_canonical(source.file, ignored);
    const bool repeated = !seen.emplace(real.empty() ? source.file : real, source.name).second;
    if (!repeated) ++uses[source.name];
    return repeated;
  });
  for (CaseSource& source : sources) {
    if (uses[source.name] < 2 || source.file.empty()) continue;
    const fs::path folder = source.file.has_parent_path() ? source.file.parent_path() : ".";
    source.name = (folder / source.name).string();
    if (!source.group.empty()) source.group = (folder / source.group).string();
  }
}

}  // namespace

std::vector<CaseSource> find_cases(const std::vector<std::string>& targets,
                                   const std::vector<std::string>& settings) {
  Sources sources;
  if (targets.empty()) {
    for (const BundledFile& file : bundled_files())
      append(sources, cases_in_bundle(file, settings));
  }
  for (const std::string& target : targets) {
    std::error_code ignored;
    const fs::file_status status = fs::status(target, ignored);
    append(sources, fs::is_directory(status)              ? cases_in_folder(target, settings)
                    : fs::exists(status) || target == "-" ? cases_in_file(target, settings)
                                                          : bundled_by_name(target, settings));
  }
  make_names_unique(sources);
  return sources;
}

CaseSource find_one_case(const std::string& target, const std::vector<std::string>& settings) {
  // "rod.toml:fast" is the variant "fast" of that file.
  const std::size_t colon = target.rfind(".toml:");
  Sources sources =
      find_cases({colon == target.npos ? target : target.substr(0, colon + 5)}, settings);
  std::vector<std::string> names;
  for (const CaseSource& source : sources) {
    const bool variant = !source.group.empty() && !source.file.empty();
    names.push_back(variant
                        ? source.file.string() + ":" + source.name.substr(source.group.size() + 1)
                        : source.name);
  }
  const auto named = std::find(names.begin(), names.end(), target);
  const bool only = sources.size() == 1 && (colon == target.npos || !sources[0].root);
  if (named == names.end() && !only) {
    throw InputError(fmt::format("{} is not one case; name one of {}", target, join(names)));
  }
  const CaseSource& source =
      only ? sources[0] : sources[static_cast<std::size_t>(named - names.begin())];
  if (!source.root) throw LocatedError(*source.error);
  return source;
}

}  // namespace fdverify
