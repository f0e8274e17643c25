// PLACEHOLDER
#include "command.hpp"

#include "fdverify/error.hpp"

namespace fdverify::cli {
Command report_command() { return {.name = "report", .run = []() -> int { throw InputError("not built yet"); }}; }
}
