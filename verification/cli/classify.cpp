// PLACEHOLDER
#include "command.hpp"

#include "fdverify/error.hpp"

namespace fdverify::cli {
Command classify_command() { return {.name = "classify", .run = []() -> int { throw InputError("not built yet"); }}; }
}
