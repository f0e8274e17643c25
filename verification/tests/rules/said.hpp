#pragma once

#include <algorithm>
#include <stdexcept>
#include <string>

#include "diagnosis/rules/rules.hpp"
#include "order/quantity_rules.hpp"
#include "order/table_rules.hpp"

namespace fdverify {

inline auto rules_for(const TableEvidence& /*evidence*/) { return table_rules(); }
inline auto rules_for(const QuantityEvidence& /*evidence*/) { return quantity_rules(); }
inline auto rules_for(const RunEvidence& /*evidence*/) { return run_rules(); }
inline auto rules_for(const Evidence& /*evidence*/) { return error_rules(); }

/// What the rule of this name finds: "fail time", say, or "nothing".
template <class Given>
std::string said(const std::string& name, const Given& evidence) {
  const auto rules = rules_for(evidence);
  const auto rule = std::ranges::find(rules, name, &Rule<Given>::name);
  if (rule == rules.end()) throw std::logic_error("there is no rule " + name);
  const auto finding = rule->apply(evidence);
  if (!finding) return "nothing";
  std::string text = to_string(finding->verdict);
  for (const Explanation& cause : finding->causes) text += " " + to_string(cause.kind);
  return text;
}

/// The evidence with one member changed.
template <class Given, class Member, class Value>
Given with(Given evidence, Member Given::* member, Value value) {
  evidence.*member = std::move(value);
  return evidence;
}

}  // namespace fdverify
