#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fdverify {

/// "did you mean 'a'?" for the nearest known name, or empty if none is near.
std::string did_you_mean(std::string_view name, const std::vector<std::string>& known);

std::string join(const std::vector<std::string>& words, std::string_view separator = ", ");

/// ASCII only, whatever the locale.
std::string lower_case(std::string_view text);

bool contains(const std::vector<std::string>& words, std::string_view word);

}  // namespace fdverify
