#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace fdverify {

/// Splits at any of the separators, but not inside brackets. The parts are trimmed, and empty ones
/// are left out.
std::vector<std::string> split_list(std::string_view text, std::string_view separators = ",;");

/// The names and values of arguments such as "h=0.1" or "x=1,y=2", in order. Throws InputError,
/// naming the option, if one has no '='.
std::vector<std::pair<std::string, std::string>> read_settings(
    const std::vector<std::string>& arguments, std::string_view option);

/// A constant expression such as 1/3. Throws InputError unless it is finite.
double setting_value(const std::string& name, const std::string& text);

}  // namespace fdverify
