// PLACEHOLDER
#include "command.hpp"

#include "fdverify/error.hpp"

namespace fdverify::cli {
Command stencil_command() { return {.name = "stencil", .run = []() -> int { throw InputError("not built yet"); }}; }
}
