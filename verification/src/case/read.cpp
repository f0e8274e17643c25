// The [problem] and [method] tables.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "case/load.hpp"
#include "case/sections.hpp"
#include "fdverify/internal/posing.hpp"
#include "fdverify/internal/schemes.hpp"
#include "fdverify/internal/text.hpp"
#include "model/study_plan.hpp"

namespace fdverify {
namespace {

std::vector<std::string> texts_of(const std::optional<Entry>& entry) {
  std::vector<std::string> texts;
  if (!entry) return texts;
  for (const Entry& item : entry->items()) texts.push_back(item.expression_text());
  return texts;
}

std::array<std::string, 2> ends_of(const Entry& entry) {
  if (!entry.is_list() || entry.items().size() != 2) {
    entry.fail(entry.key() + " must be a list of its two ends", "such as [0, 1]");
  }
  return {entry.items()[0].expression_text(), entry.items()[1].expression_text()};
}

ProblemText::Named named_texts(const std::optional<Entry>& entry) {
  if (!entry) return {};
  if (entry->is_list())
    entry->fail(entry->key() + " must be one expression, or a table of them by unknown");
  if (!entry->is_table()) return {{"", entry->expression_text()}};
  ProblemText::Named named;
  for (const std::string& name : entry->names()) {
    named.emplace_back(name, entry->require(name).expression_text());
  }
  return named;
}

// Each is also the key of its range, so it cannot be one of the table's other keys.
std::vector<std::string> read_coordinates(const Entry& table,
                                          const std::vector<std::string>& keys) {
  const std::optional<Entry> entry = table.find("coordinates");
  std::vector<std::string> names;
  if (!entry) return names;
  for (const Entry& item : entry->items()) {
    names.push_back(item.text());
    if (contains(keys, names.back())) {
      item.fail(fmt::format("'{}' cannot name a coordinate in space", names.back()));
    }
  }
  if (names.empty() || names.size() > axis_names.size()) {
    entry->fail("give one, two or three names", R"(such as ["r", "z"])");
  }
  return names;
}

Expr read_measure(const Entry& entry, const Problem& problem) {
  constexpr std::size_t samples = 1024;
  Expr measure = entry.expression(data_scope(problem));
  if (depends_on(measure, "t")) entry.fail("the measure must not change with t");
  const std::vector<double> values = probe(measure, problem, samples);
  if (!std::ranges::all_of(values, [](double w) { return w > 0 && std::isfinite(w); })) {
    entry.fail("the measure must be positive inside the domain");
  }
  return measure;
}

const Entry& root_of(const CaseSource& source) {
  if (!source.root) throw LocatedError(*source.error);
  return *source.root;
}

Tableau read_tableau(const Entry& entry) {
  entry.allow_only({"a", "b", "c"});
  Tableau tableau{.b = texts_of(entry.require("b")), .c = texts_of(entry.find("c"))};
  for (const Entry& row : entry.require("a").items()) tableau.a.push_back(texts_of(row));
  return tableau;
}

Method read_method(const std::optional<Entry>& table) {
  Method method;
  if (!table) return method;
  const std::vector<std::string> kinds{"scheme",  "space",   "time",    "tableau",
                                       "formula", "command", "commands"};
  bool has_kind = false;
  for (const std::string& name : table->names()) has_kind = has_kind || contains(kinds, name);
  if (!has_kind) table->allow_only(kinds);

  for (const std::string& name : table->names()) {
    const Entry entry = table->require(name);
    if (name == "scheme") {
      method.scheme = entry.text();
    } else if (name == "space") {
      method.space = entry.text();
    } else if (name == "time") {
      method.time = entry.text();
    } else if (name == "formula") {
      method.formula = entry.text();
    } else if (name == "tableau") {
      method.tableau = read_tableau(entry);
    } else {
      method.options[name] = entry.expression_text();
    }
  }
  return method;
}

std::string in_words(const ChosenScheme& chosen, const Method& given) {
  const Method& method = chosen.method;
  std::string words = !method.scheme.empty() ? method.scheme
                      : !method.formula.empty()
                          ? method.formula
                          : (method.space.empty() ? "" : method.space + " + ") +
                                (method.tableau ? "tableau" : method.time);
  for (const auto& option : given.options) {
    words += fmt::format(", {} = {}", option.first, method.options.at(option.first));
  }
  return words;
}

// Beside quantities, a field is wanted only if [expect] asks something of it.
bool has_field(const Entry& root) {
  const std::optional<Entry> expect = root.find("expect");
  return !root.find("quantities") ||
         (expect && expect->names().size() > (expect->find("cause") ? 1U : 0U));
}

std::shared_ptr<const StudyPlan> read_plan(const Entry& root, const Case& spec) {
  const std::optional<Entry> refine = root.find("refine");
  StudyPlan plan{.expect = read_expectation(root.find("expect"), spec),
                 .quantities = read_quantities(root.find("quantities"), spec.problem),
                 .has_field = has_field(root)};
  plan.ladder = read_ladder(refine, spec, plan);
  if (plan.ladder.in_time && !spec.solver->takes_dt()) {
    throw InputError("this ladder refines dt alone, but the solver does not take its time step",
                     {.key = refine ? "refine" : "method", .hint = "pass it {dt} or {steps}"});
  }
  return std::make_shared<const StudyPlan>(std::move(plan));
}

ProblemText problem_text_of(const Entry& table) {
  std::vector<std::string> keys{"equation", "parameters",   "t",       "exact",
                                "initial",  "initial_rate", "source",  "boundary",
                                "unknowns", "coordinates",  "measure", "domain"};
  const std::vector<std::string> coordinates = read_coordinates(table, keys);
  const std::vector<std::string> axes =
      coordinates.empty() ? std::vector<std::string>{"x", "y", "z"} : coordinates;
  keys.insert(keys.end(), axes.begin(), axes.end());
  table.allow_only(keys);
  ProblemText text{.equations = texts_of(table.find("equation")),
                   .unknowns = texts_of(table.find("unknowns")),
                   .exact = named_texts(table.find("exact")),
                   .initial = named_texts(table.find("initial")),
                   .initial_rate = named_texts(table.find("initial_rate")),
                   .source = texts_of(table.find("source")),
                   .coordinates = coordinates};
  std::size_t dimension = coordinates.size();
  for (std::size_t d = dimension; d < axes.size(); ++d) {
    if (table.find(axes[d])) dimension = d + 1;
  }
  for (std::size_t d = 0; d < dimension; ++d) text.space.push_back(ends_of(table.require(axes[d])));
  if (const auto t = table.find("t")) text.time = ends_of(*t);
  if (const auto parameters = table.find("parameters")) {
    for (const std::string& name : parameters->names()) {
      text.parameters[name] = parameters->require(name).expression_text();
    }
  }
  if (const auto boundary = table.find("boundary"); boundary && boundary->is_table()) {
    std::vector<std::string> sides(side_names.begin(), side_names.end());
    sides.emplace_back("all");
    boundary->allow_only(sides);
    for (const std::string& side : boundary->names())
      text.boundary[side] = texts_of(boundary->find(side));
  } else if (boundary) {
    text.boundary["all"] = texts_of(boundary);
  }
  return text;
}

// Quantities need no equation. With no range either, h is 1/n; or it is time alone that is refined,
// if there is a time span and no n.
Problem read_bare_problem(const Entry& root) {
  const std::optional<Entry> table = root.find("problem");
  const std::optional<Entry> refine = root.find("refine");
  if (has_field(root)) {
    root.require("expect").fail("[expect] is about a field, which needs problem.equation",
                                "a quantity's order goes in its own table");
  }
  for (const char* key : {"exact", "initial", "initial_rate", "source", "boundary", "unknowns"}) {
    if (table && table->find(key))
      table->require(key).fail(fmt::format("{} needs problem.equation", key));
  }
  ProblemText text = table ? problem_text_of(*table) : ProblemText{};
  const bool has_n = refine && refine->find("n");
  if (text.space.empty() && !has_n && !text.time) {
    throw InputError("with no range in [problem], the levels must be given",
                     {.key = "refine", .hint = "add refine.n; or problem.t, to refine dt alone"});
  }
  if (text.space.empty() && has_n) text.space = {{"0", "1"}};
  return pose_domain(text);
}

PosedProblem read_case_problem(const CaseSource& source, bool any_condition) {
  const Entry& root = root_of(source);
  const std::optional<Entry> table = root.find("problem");
  if (root.find("quantities") && !(table && table->find("equation")))
    return {read_bare_problem(root)};
  ProblemText text = read_problem_text(source);
  text.any_condition = any_condition;
  return pose(text);
}

}  // namespace

ProblemText read_problem_text(const CaseSource& source) {
  const Entry table = root_of(source).require("problem");
  ProblemText text = problem_text_of(table);
  text.equations = texts_of(table.require("equation"));
  return text;
}

PosedProblem read_problem(const CaseSource& source) { return pose(read_problem_text(source)); }

Case read_case(const CaseSource& source, const CommandOptions& commands,
               std::shared_ptr<const Solver> solver) {
  const Entry& root = root_of(source);
  const std::optional<Entry> table = root.find("method");
  const bool own_conditions = solver ? !solver->reads_problem() : table && find_commands(*table);
  auto [problem, exact] = read_case_problem(source, own_conditions);
  Case spec{.name = source.name,
            .group = source.group,
            .tags = source.tags,
            .file = source.file,
            .problem = std::move(problem),
            .exact = std::move(exact)};
  if (const auto title = root.find("title")) spec.title = title->text();
  const std::optional<Entry> posed = root.find("problem");
  if (const auto measure = posed ? posed->find("measure") : std::nullopt) {
    spec.measure = read_measure(*measure, spec.problem);
  }

  spec.meaning = read_meaning(root, spec);

  if (solver) {
    spec.solver = std::move(solver);
    spec.method = "C++ solver";
  } else if (table && find_commands(*table)) {
    std::vector<std::size_t> judged;
    if (has_field(root)) judged = judged_unknowns(root.find("expect"), spec.problem);
    read_command(*table, spec, commands, judged, root.find("quantities"));
  } else if (const auto quantities = root.find("quantities")) {
    quantities->fail("quantities are read from what a command prints", "give method.command");
  } else {
    if (const auto domain = root.require("problem").find("domain")) {
      domain->fail("a built-in scheme covers the whole box",
                   "a domain is for a command or a C++ solver");
    }
    const Method method = read_method(table);
    spec.scheme = std::make_shared<const ChosenScheme>(choose_scheme(method, spec.problem));
    spec.solver = make_solver(*spec.scheme);
    spec.method = in_words(*spec.scheme, method);
  }
  spec.plan = read_plan(root, spec);
  return spec;
}

}  // namespace fdverify
