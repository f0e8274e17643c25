#pragma once

#include <string>
#include <vector>

namespace fdverify {

/// The parts of the problem that a command is given. The rest is written into the solver, and does
/// not follow a change of the case. Data that the problem lacks count as given.
struct Handed {
  bool source = false;    ///< of every equation
  bool initial = false;   ///< of every unknown, and the initial rates
  bool boundary = false;  ///< the values of every condition
  bool final_time = false;
  std::vector<bool> ends{};  ///< for each side, as in side_names: where it lies
  std::vector<std::string> parameters{};
};

}  // namespace fdverify
