#pragma once

#include "case/entry.hpp"
#include "external/command.hpp"
#include "model/expectation.hpp"
#include "model/ladder.hpp"
#include "model/quantity.hpp"

// The readers that read_case calls. Each takes the case as far as it is read, and throws
// InputError.

namespace fdverify {

/// `command` or `commands`, if the [method] table has either.
std::optional<Entry> find_commands(const Entry& method);

/// Gives the case the solver of such a table, which yields the judged unknowns, if there are any,
/// and the quantities.
void read_command(const Entry& method, Case& spec, const CommandOptions& options,
                  const std::vector<std::size_t>& judged, const std::optional<Entry>& quantities);

Job read_job(const Entry& method, const Case& spec, const CommandOptions& options);

/// The name of a file that a run writes, as ProgramRun::written takes it.
std::string read_written_name(const Entry& entry, const Job& job, const Problem& problem);

/// `columns`, `fields` and `grid`.
Reading read_reading(const Entry& method, const Problem& problem,
                     const std::vector<std::size_t>& judged);

/// Those that expect.unknowns lists; or else those that have an order of their own; or else all.
std::vector<std::size_t> judged_unknowns(const std::optional<Entry>& expect,
                                         const Problem& problem);

/// method.values and problem.domain.
Meaning read_meaning(const Entry& root, const Case& spec);

/// The table's number of this name, if it has one.
std::optional<double> positive_number(const Entry& table, const char* name, const Problem& problem);

std::vector<QuantityExpectation> read_quantities(const std::optional<Entry>& given,
                                                 const Problem& problem);
/// Where a command leaves each of them.
std::vector<QuantitySource> read_quantity_sources(const std::optional<Entry>& given, const Job& job,
                                                  const Problem& problem);

Expectation read_expectation(const std::optional<Entry>& given, const Case& spec);

Ladder read_ladder(const std::optional<Entry>& refine, const Case& spec, const StudyPlan& plan);

}  // namespace fdverify
