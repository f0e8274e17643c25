#pragma once

#include <boost/test/unit_test.hpp>

#include "fdverify/verify.hpp"
#include "support/program.hpp"

namespace fdverify::testing {

/// The verdict and the first cause are these, as in "fail boundary", and the report holds the text.
inline void check_outcome(const CaseResult& result, const std::string& outcome,
                          const std::string& text = "") {
  const std::string found =
      to_string(result.verdict) + (result.causes.empty() ? "" : " " + result.causes[0].cause);
  BOOST_TEST((found == outcome && holds(to_string(result), text)),
             "expected " << outcome << " and '" << text << "':\n"
                         << result);
}

}  // namespace fdverify::testing
