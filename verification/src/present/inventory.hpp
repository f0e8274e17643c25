#pragma once

#include <string>
#include <vector>

namespace fdverify {

// What is built in, read from the registries themselves.

/// "schemes", "spaces", "integrators", "solutions", "problems" and "cases".
const std::vector<std::string>& inventory_topics();

std::string inventory_text(const std::vector<std::string>& topics);
std::string inventory_markdown(const std::vector<std::string>& topics);
std::string inventory_json(const std::vector<std::string>& topics);

}  // namespace fdverify
