#pragma once

#include "study/expectation.hpp"
#include "study/ladder.hpp"

namespace fdverify {

struct StudyPlan {
  Ladder ladder{};
  Expectation expect{};
};

}  // namespace fdverify
