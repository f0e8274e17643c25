// PLACEHOLDER
#include "command.hpp"

#include "fdverify/error.hpp"

namespace fdverify::cli {
Command init_command() { return {.name = "init", .run = []() -> int { throw InputError("not built yet"); }}; }
}
