#pragma once

#include "model/expectation.hpp"
#include "model/ladder.hpp"
#include "model/quantity.hpp"

namespace fdverify {

struct StudyPlan {
  Ladder ladder{};
  Expectation expect{};
  std::vector<QuantityExpectation> quantities{};
  bool has_field = true;  ///< false if the quantities are all that the solver need yield

  [[nodiscard]] bool needs_levels() const { return expect.needs_levels() || !quantities.empty(); }
};

}  // namespace fdverify
