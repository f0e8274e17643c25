// PLACEHOLDER
#include "command.hpp"

#include "fdverify/error.hpp"

namespace fdverify::cli {
Command analyze_command() { return {.name = "analyze", .run = []() -> int { throw InputError("not built yet"); }}; }
}
