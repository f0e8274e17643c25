// PLACEHOLDER
#include "command.hpp"

#include "fdverify/error.hpp"

namespace fdverify::cli {
Command solve_command() { return {.name = "solve", .run = []() -> int { throw InputError("not built yet"); }}; }
}
