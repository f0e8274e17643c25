// PLACEHOLDER
#include "stability/gate.hpp"

#include "fdverify/error.hpp"

namespace fdverify {
std::shared_ptr<const StabilityExpectation> read_stability_limit(const Entry&, const Case&) { throw InputError("not built yet"); }
Check check_stability_limit(const Case&, const StabilityExpectation&, const Resolution&) { throw InputError("not built yet"); }
std::optional<std::string> broken_bound(const Case&, const Resolution&) { return {}; }
}
