// PLACEHOLDER
#include "expr/functions.hpp"

#include "fdverify/error.hpp"

namespace fdverify {
const std::vector<Function>& exact_solution_functions() { static const std::vector<Function> all; return all; }
}
