#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "command.hpp"
#include "fdverify/error.hpp"
#include "readers/tables/series.hpp"

namespace fdverify::cli {

/// What `order` and `gci` both take.
struct TableArguments {
  std::string file = "-";
  TableOptions table{};
  std::string x_kind{};
  std::optional<double> expect{};
  bool json = false;

  std::vector<Option> options(const std::string& expect_help, const std::string& y_help) {
    return {
        {"TABLE", "", "a text file; standard input if it is - or left out", &file},
        {"--expect", "P", expect_help, &expect},
        {"--x", "COL", "the column of h, dt, n, cells or dofs, by name or by number from 1",
         &table.x},
        {"--x-kind",
         "KIND",
         "what that column holds, if its name does not say",
         &x_kind,
         false,
         {"spacing", "count"}},
        {"--y", "COL", y_help, &table.y},
        {"--dim", "D", "the dimension, for a count of all cells or unknowns", &table.dimension},
        {"--ratio", "R", "in place of such a column: each row's spacing over the next one's",
         &table.ratio},
        {"--json", "", "print one JSON document", &json},
    };
  }

  [[nodiscard]] std::vector<TableSeries> read(Sought sought) const {
    if (expect && !(*expect > 0 && std::isfinite(*expect))) {
      throw InputError("--expect must be a positive order");
    }
    TableOptions given = table;
    if (!x_kind.empty()) given.x_is_count = x_kind == "count";
    return read_series_file(file, given, sought);
  }
};

}  // namespace fdverify::cli
