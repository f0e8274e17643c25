#pragma once

#include <string>
#include <vector>

#include "readers/tables/roles.hpp"

namespace fdverify {

struct TableHeader {
  std::vector<std::string> names{};  ///< for each column; all empty if there is no header
  std::vector<std::string> lines{};  ///< those that gave the names
  std::string label{};               ///< the name of the words before the columns
  std::string doubt{};               ///< why a line that looks like a header was not used
};

/// Names the columns from the lines above them. `shown` is what each column's values alone show,
/// since a header may pass over rates and an index. `labelled` rows have words before the columns.
TableHeader find_header(const std::vector<std::string>& above, char separator,
                        const std::vector<Role>& shown, bool labelled);

}  // namespace fdverify
