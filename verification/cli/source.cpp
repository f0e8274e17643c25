// PLACEHOLDER
#include "command.hpp"

#include "fdverify/error.hpp"

namespace fdverify::cli {
Command source_command() { return {.name = "source", .run = []() -> int { throw InputError("not built yet"); }}; }
}
