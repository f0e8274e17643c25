#pragma once

#include <string>

#include "case/tree.hpp"

namespace fdverify {

/// The file's tables with one of its [[variants]] laid on top.
TomlValue with_variant(TomlValue base, const TomlValue& variant);

/// Applies one KEY=VALUE from --set. Throws InputError if it is not of that form.
void apply_setting(TomlValue& root, const std::string& setting);

}  // namespace fdverify
