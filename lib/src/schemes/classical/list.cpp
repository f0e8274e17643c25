// PLACEHOLDER
#include "schemes/registry.hpp"

#include "fdverify/error.hpp"

namespace fdverify {
std::vector<Scheme> classical_schemes() { return {}; }
Scheme typed_scheme(const Method&, const Problem&) { throw InputError("not built yet"); }
}
