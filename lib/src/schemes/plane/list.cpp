// PLACEHOLDER
#include "schemes/registry.hpp"

#include "fdverify/error.hpp"

namespace fdverify {
std::vector<Scheme> plane_schemes() { return {}; }
Scheme typed_plane_scheme(const Method&, const Problem&) { throw InputError("not built yet"); }
}
