#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "table.hpp"

namespace fdverify::reports {

/// From worst to best.
enum class Status : std::uint8_t { error, fail, inconclusive, pass };

/// A line under a heading, such as "equation" or "cause".
struct Remark {
  std::string label{};
  std::string text{};
  std::optional<Status> status{};  ///< of a check
};

/// One case, as every format shows it. All text is plain text and may come from a stranger.
struct Section {
  std::string name{};
  std::string title{};
  std::string group{};
  std::string file{};
  std::size_t line = 1;  ///< of the file, where the message belongs
  std::vector<std::string> tags{};
  Status status = Status::error;
  std::string message{};
  std::vector<Remark> facts{};  ///< what was run: formulas and the like
  Table table{};
  std::vector<Remark> findings{};  ///< checks, causes and warnings
  std::string reproduce{};
  double seconds = 0;
};

struct Report {
  Status status = Status::error;
  std::string scope{};  ///< such as "shard 1 of 4"; empty for a whole suite
  std::vector<Section> sections{};
  Table overview{};  ///< row i sums up section i
};

/// "pass", "fail", "inconclusive" or "error".
std::string to_string(Status status);

/// The same in capitals.
std::string headline(Status status);

std::size_t count(const Report& report, Status status);

/// "10 of 12 cases passed, 1 failed, 1 inconclusive".
std::string tally(const Report& report);

/// The indices of the sections, the worst first and otherwise in order.
std::vector<std::size_t> worst_first(const Report& report);

/// The overview with its rows in that order.
Table overview_worst_first(const Report& report);

/// "bounds (pass)" for a check, else the label alone.
std::string heading(const Remark& remark);

/// The message and the findings, but for checks that passed, each on a line of its own.
std::string explanation(const Section& section);

}  // namespace fdverify::reports
