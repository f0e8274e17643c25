// PLACEHOLDER
#include "command.hpp"

#include "fdverify/error.hpp"

namespace fdverify::cli {
Command list_command() { return {.name = "list", .run = []() -> int { throw InputError("not built yet"); }}; }
}
