// PLACEHOLDER
#include "schemes/registry.hpp"

#include "fdverify/error.hpp"

namespace fdverify {
std::vector<Scheme> line_schemes() { return {}; }
Scheme method_of_lines(const Method&, const Problem&) { throw InputError("not built yet"); }
}
