// The keys of [method] that say how a program is run.
#include <fmt/core.h>

#include <algorithm>

#include "case/sections.hpp"
#include "codegen/listing.hpp"
#include "external/curved_edge.hpp"
#include "external/placeholders.hpp"
#include "fdverify/internal/posing.hpp"
#include "fdverify/internal/text.hpp"
#include "readers/text.hpp"

namespace fdverify {
namespace {

constexpr double largest_template = 1e8;
constexpr const char* launcher_word = "{launcher}";

/// Text for the system, where a null character would end it.
std::string system_text(const Entry& entry) {
  std::string text = entry.expression_text();
  if (text.find('\0') != text.npos) entry.fail(entry.key() + " cannot hold a null character");
  return text;
}

std::filesystem::path path_in(const Entry& entry) {
  if (entry.text().empty()) entry.fail(entry.key() + " is empty");
  return system_text(entry);
}

bool is_variable_name(const std::string& name) {
  return placeholders_in("{" + name + "}") == std::vector{name};
}

std::vector<Entry> items_of(const std::optional<Entry>& entry) {
  return entry ? entry->items() : std::vector<Entry>{};
}

/// A path in the launcher starts from where the user stands, though it runs elsewhere.
std::vector<std::string> launcher_words(const std::string& line) {
  std::vector<std::string> words = split_words(line);
  for (std::string& word : words) {
    const bool is_path = &word == words.data() ? word.find('/') != word.npos
                                               : word.starts_with("./") || word.starts_with("../");
    if (std::error_code absent; is_path && std::filesystem::exists(word, absent)) {
      word = std::filesystem::absolute(word.substr(word.starts_with("./") ? 2 : 0)).string();
    }
  }
  return words;
}

class JobReader {
 public:
  JobReader(const Entry& method, const Case& spec, const CommandOptions& options)
      : method_(method), problem_(spec.problem), options_(options) {
    job_.case_folder = spec.file.parent_path();
    if (!spec.meaning.domain.is_box()) job_.on_edge = values_on_edge(spec);
  }

  Job read() && {
    read_definitions();
    known_ = placeholder_names(job_, problem_);
    read_commands();
    read_environment();
    read_copies();
    for (const Entry& entry : items_of(method_.find("templates"))) read_template(entry);
    read_generated();
    read_output();
    job_.has_run_folder =
        std::ranges::any_of(std::array{"copy", "templates", "generate", "build", "output"},
                            [&](const char* key) { return method_.find(key).has_value(); });
    return std::move(job_);
  }

 private:
  /// `where` names the place, if that is not the entry itself.
  void check_known(const Entry& entry, const std::string& name, const Marks& marks,
                   const std::string& where = "") const {
    if (contains(known_, name)) return;
    const std::string written = marks.open + name + marks.close;
    if (contains({"dt", "steps", "t_end", "initial"}, name) && !problem_.time) {
      entry.fail(where + "a steady problem has no " + written, "problem.t is not given");
    }
    if (name == "exact" || name.starts_with("exact_")) {
      entry.fail(where + "a solver is not given the exact solution, only the data made from it",
                 "use source, initial and boundary");
    }
    if (name == "launcher") entry.fail(where + written + " must be a whole word of a command");
    entry.fail(fmt::format("{0}unknown placeholder {1}: there are {2}. For the text {1} itself, "
                           "write {3}{1}{4}",
                           where, written, join(known_), marks.open, marks.close),
               did_you_mean(name, known_));
  }

  std::string checked_text(const Entry& entry) const {
    std::string text = system_text(entry);
    for (const std::string& name : placeholders_in(text)) check_known(entry, name, command_marks);
    return text;
  }

  void read_definitions() {
    const std::optional<Entry> table = method_.find("define");
    if (!table) return;
    const std::vector<std::string> taken = placeholder_names(job_, problem_);
    Scope scope{.variables = {}};
    for (const auto& [name, value] : number_placeholders(problem_, {})) {
      if (problem_.parameters.contains(name)) {
        scope.parameters[name] = value;
      } else {
        scope.variables.push_back(name);
      }
    }
    for (const std::string& name : table->names()) {
      const Entry entry = table->require(name);
      if (!is_variable_name(name)) entry.fail("a placeholder's name is letters, digits and _");
      if (contains(taken, name)) entry.fail(fmt::format("{{{}}} has a meaning already", name));
      job_.defined[name] = entry.expression(scope);
      scope.definitions[name] = job_.defined[name];
    }
  }

  CommandLine read_line(const Entry& words, bool is_build) {
    if (!words.is_list() || words.items().empty()) {
      words.fail("a command is a list of the program and its arguments, since no shell runs it",
                 R"(such as ["python3", "solver.py", "{n}"])");
    }
    CommandLine line{.key = words.key()};
    for (const Entry& word : words.items()) {
      if (word.is_list()) word.fail("this is one command; several go in method.commands");
      if (word.expression_text() == launcher_word && !contains(known_, "launcher")) {
        line.launcher = launcher_words(options_.launcher);
        line.launcher_at = line.words.size();
        launcher_placed_ = launcher_placed_ || !is_build;
        continue;
      }
      line.words.push_back(checked_text(word));
      for (const std::string& name : placeholders_in(line.words.back())) {
        if (!is_build || !differ_by_run(job_, {name})) continue;
        word.fail(fmt::format("one build serves every level, so it has no {{{}}}", name),
                  "make this the first of method.commands");
      }
    }
    if (line.words.empty()) words.fail("the command names no program");
    return line;
  }

  std::vector<CommandLine> read_lines(const Entry& entry, bool is_build) {
    const std::vector<Entry> items = entry.items();
    if (items.empty() || (is_build && !items[0].is_list())) return {read_line(entry, is_build)};
    std::vector<CommandLine> lines;
    lines.reserve(items.size());
    for (const Entry& words : items) lines.push_back(read_line(words, is_build));
    return lines;
  }

  void read_commands() {
    if (const std::optional<Entry> several = method_.find("commands")) {
      if (method_.find("command")) several->fail("give either command or commands, not both");
      job_.commands = read_lines(*several, false);
    } else {
      job_.commands = {read_line(method_.require("command"), false)};
    }
    if (!launcher_placed_) {
      for (CommandLine& line : job_.commands) line.launcher = launcher_words(options_.launcher);
    }
    if (const auto build = method_.find("build")) job_.build = read_lines(*build, true);
  }

  void read_environment() {
    const std::optional<Entry> table = method_.find("env");
    if (!table) return;
    for (const std::string& name : table->names()) {
      const Entry value = table->require(name);
      if (name.empty() || name.find_first_of(std::string_view("=\0", 2)) != name.npos) {
        value.fail("this cannot be the name of an environment variable");
      }
      job_.environment[name] = checked_text(value);
    }
  }

  void read_copies() {
    for (const Entry& entry : items_of(method_.find("copy"))) {
      const std::filesystem::path source = job_.case_folder / path_in(entry);
      try {
        const std::vector<Copy> copies = copies_of(source, options_.log_folder.parent_path());
        job_.copies.insert(job_.copies.end(), copies.begin(), copies.end());
      } catch (const InputError& error) {
        entry.fail(error.what());
      }
    }
  }

  /// The copy that has this path in the run folder or, failing that, beside the case.
  [[nodiscard]] const Copy* copy_named(const std::filesystem::path& path) const {
    const Copy* found = nullptr;
    for (const Copy& copy : job_.copies) {
      if (copy.kind != Copy::Kind::file) continue;
      const bool by_source =
          copy.source.lexically_normal() == (job_.case_folder / path).lexically_normal();
      if (copy.name == path || (by_source && found == nullptr)) found = &copy;
    }
    return found;
  }

  void read_template(const Entry& entry) {
    const std::filesystem::path path = path_in(entry).lexically_normal();
    const Copy* copy = copy_named(path);
    const std::filesystem::path source = copy != nullptr ? copy->source : job_.case_folder / path;
    std::filesystem::path name = copy != nullptr ? copy->name : path.filename();
    if (std::error_code absent; !std::filesystem::is_regular_file(source, absent)) {
      entry.fail(
          fmt::format("there is no file {}, beside the case or among those copied", path.string()));
    }
    Template file{
        .text = at_key(entry.key(), [&] { return read_bytes(absolute(source), largest_template); }),
        .executable = (status(source).permissions() & std::filesystem::perms::owner_exec) !=
                      std::filesystem::perms::none};
    if (copy != nullptr || name.extension() != ".in") file.names.push_back(name);
    if (name.extension() == ".in") file.names.push_back(name.replace_extension());
    for (const std::string& used : placeholders_in(file.text, template_marks)) {
      if (contains(known_, used)) continue;
      const std::string before = file.text.substr(0, file.text.find('@' + used + '@'));
      check_known(entry, used, template_marks,
                  fmt::format("{}:{}: ", source.string(), 1 + std::ranges::count(before, '\n')));
    }
    job_.templates.push_back(std::move(file));
  }

  void read_generated() {
    if (const auto syntax = method_.find("syntax")) {
      job_.syntax = syntax->choice(source_languages());
      if (job_.syntax == "latex") syntax->fail("a solver cannot compute with LaTeX");
    }
    for (const Entry& entry : items_of(method_.find("generate"))) {
      const std::filesystem::path name = path_in(entry).lexically_normal();
      if (!stays_inside(name)) entry.fail("this file is written in the run folder, not outside it");
      at_key(entry.key(), [&] { return print_file(data_listing(problem_), name); });
      job_.generated.push_back(name);
    }
  }

  void read_output() {
    const std::optional<Entry> entry = method_.find("output");
    if (!entry) return;
    checked_text(*entry);
    job_.output = read_written_name(*entry, job_, problem_);
  }

  const Entry& method_;
  const Problem& problem_;
  const CommandOptions& options_;
  Job job_;
  std::vector<std::string> known_;
  bool launcher_placed_ = false;
};

}  // namespace

Job read_job(const Entry& method, const Case& spec, const CommandOptions& options) {
  return JobReader(method, spec, options).read();
}

std::string read_written_name(const Entry& entry, const Job& job, const Problem& problem) {
  const std::filesystem::path path = path_in(entry);
  const Values numbers = number_placeholders(problem, {});
  for (const std::string& name : placeholders_in(path.native())) {
    if (numbers.contains(name) || job.defined.contains(name) || name == "out") continue;
    entry.fail(fmt::format("{{{}}} cannot be part of the name of a file that a run writes", name),
               "the name starts from the folder that the run is in");
  }
  if (!stays_inside(path)) {
    entry.fail("results are read only from the folder that the run is in, where none is stale");
  }
  return path;
}

}  // namespace fdverify
