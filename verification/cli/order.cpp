// PLACEHOLDER
#include "command.hpp"

#include "fdverify/error.hpp"

namespace fdverify::cli {
Command order_command() { return {.name = "order", .run = []() -> int { throw InputError("not built yet"); }}; }
}
