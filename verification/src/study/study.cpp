// PLACEHOLDER
#include "study/study.hpp"

#include "fdverify/error.hpp"

namespace fdverify {
double estimated_updates(const Case&) { return 1; }
Outcome run_study(const Case&, const StudyOptions&) { throw InputError("not built yet"); }
}
