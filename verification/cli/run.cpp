// PLACEHOLDER
#include "command.hpp"

#include "fdverify/error.hpp"

namespace fdverify::cli {
Command run_command() { return {.name = "run", .run = []() -> int { throw InputError("not built yet"); }}; }
}
