// The [problem] and [method] tables.
#include <fmt/core.h>

#include "case/load.hpp"
#include "case/sections.hpp"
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
  const std::vector<std::string> kinds{"scheme", "space", "time", "tableau", "formula", "command"};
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
                          : method.space + " + " + (method.tableau ? "tableau" : method.time);
  for (const auto& option : given.options) {
    words += fmt::format(", {} = {}", option.first, method.options.at(option.first));
  }
  return words;
}

std::shared_ptr<const StudyPlan> read_plan(const std::optional<Entry>& refine,
                                           const std::optional<Entry>& expect, const Case& spec) {
  StudyPlan plan{.expect = read_expectation(expect, spec)};
  plan.ladder = read_ladder(refine, spec, plan.expect.needs_levels());
  if (plan.ladder.in_time && !spec.solver->takes_dt()) {
    refine->fail("this ladder refines dt alone, but the solver does not take its time step",
                 "pass it {dt} or {steps}");
  }
  return std::make_shared<const StudyPlan>(std::move(plan));
}

}  // namespace

ProblemText read_problem_text(const CaseSource& source) {
  const Entry table = root_of(source).require("problem");
  table.allow_only({"equation", "parameters", "x", "y", "z", "t", "exact", "initial",
                    "initial_rate", "source", "boundary", "unknowns"});
  ProblemText text{.equations = texts_of(table.require("equation")),
                   .unknowns = texts_of(table.find("unknowns")),
                   .space = {ends_of(table.require("x"))},
                   .exact = named_texts(table.find("exact")),
                   .initial = named_texts(table.find("initial")),
                   .initial_rate = named_texts(table.find("initial_rate")),
                   .source = texts_of(table.find("source"))};
  if (table.find("y") || table.find("z")) text.space.push_back(ends_of(table.require("y")));
  if (const auto z = table.find("z")) text.space.push_back(ends_of(*z));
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

PosedProblem read_problem(const CaseSource& source) { return pose(read_problem_text(source)); }

Case read_case(const CaseSource& source, const CommandOptions& commands,
               std::shared_ptr<const Solver> solver) {
  const Entry& root = root_of(source);
  auto [problem, exact] = read_problem(source);
  Case spec{.name = source.name,
            .group = source.group,
            .tags = source.tags,
            .file = source.file,
            .problem = std::move(problem),
            .exact = std::move(exact)};
  if (const auto title = root.find("title")) spec.title = title->text();

  const std::optional<Entry> table = root.find("method");
  if (solver) {
    spec.solver = std::move(solver);
    spec.method = "C++ solver";
  } else if (table && table->find("command")) {
    spec.solver = read_command(*table, spec, commands);
    spec.method = join(texts_of(table->find("command")), " ");
  } else {
    const Method method = read_method(table);
    spec.scheme = std::make_shared<const ChosenScheme>(choose_scheme(method, spec.problem));
    spec.solver = make_solver(*spec.scheme);
    spec.method = in_words(*spec.scheme, method);
  }
  spec.plan = read_plan(root.find("refine"), root.find("expect"), spec);
  return spec;
}

}  // namespace fdverify
