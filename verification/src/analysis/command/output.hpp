#pragma once

#include <string>
#include <vector>

#include "analysis/classify.hpp"
#include "analysis/command/findings.hpp"
#include "analysis/exact_stencil.hpp"
#include "figure.hpp"

namespace fdverify::analysis {

std::string as_text(const Findings& findings);
std::string as_text(const ExactStencil& stencil);
std::string as_text(const Classification& classification);

std::string as_json(const Findings& findings);
std::string as_json(const ExactStencil& stencil);
std::string as_json(const Classification& classification);

/// |G|, G in the complex plane, the phase speed if waves travel, and the region if there is one.
std::vector<reports::Figure> figures_of(const Findings& findings);

}  // namespace fdverify::analysis
