// PLACEHOLDER
#include "command.hpp"

#include "fdverify/error.hpp"

namespace fdverify::cli {
Command gci_command() { return {.name = "gci", .run = []() -> int { throw InputError("not built yet"); }}; }
}
