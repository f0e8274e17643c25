#include "present/trace.hpp"

#include <fmt/core.h>

#include "unicode.hpp"

namespace fdverify {

std::string trace_text(const CaseResult& result) {
  std::string text;
  for (const TraceEntry& entry : result.trace) {
    text += fmt::format("  rule {}: {}\n", entry.rule, reports::one_line(entry.finding));
    if (!entry.evidence.empty()) text += fmt::format("    evidence: {}\n", entry.evidence);
  }
  return text;
}

}  // namespace fdverify
