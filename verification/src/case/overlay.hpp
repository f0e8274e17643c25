#pragma once

#include <string>

#include "case/tree.hpp"

namespace fdverify {

/// The file's tables with one of its [[variants]] laid on top.
Tree with_variant(Tree base, const Tree& variant);

/// Applies one KEY=VALUE from --set. Throws InputError if it is not of that form.
void apply_setting(Tree& root, const std::string& setting);

}  // namespace fdverify
