#pragma once

#include "model/expectation.hpp"
#include "model/ladder.hpp"

namespace fdverify {

struct StudyPlan {
  Ladder ladder{};
  Expectation expect{};
};

}  // namespace fdverify
