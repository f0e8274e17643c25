// PLACEHOLDER
#include "study/plan.hpp"

#include "fdverify/error.hpp"

namespace fdverify {
std::shared_ptr<const StudyPlan> read_plan(const std::optional<Entry>&, const std::optional<Entry>&, const Case&) { return {}; }
Resolution resolution_for(const Case&, std::size_t) { throw InputError("not built yet"); }
std::vector<Resolution> planned_levels(const Case&) { throw InputError("not built yet"); }
}
