#pragma once

#include <string>
#include <vector>

#include "analysis/classify.hpp"
#include "analysis/exact_stencil.hpp"
#include "figure.hpp"
#include "stability/scheme_analysis.hpp"

namespace fdverify::analysis {

std::string as_text(const SchemeAnalysis& found);
std::string as_text(const ExactStencil& stencil);
std::string as_text(const Classification& classification);

std::string as_json(const SchemeAnalysis& found);
std::string as_json(const ExactStencil& stencil);
std::string as_json(const Classification& classification);

/// |G|, G in the complex plane, the phase speed if waves travel, and the region if there is one.
std::vector<reports::Figure> figures_of(const SchemeAnalysis& found);

}  // namespace fdverify::analysis
