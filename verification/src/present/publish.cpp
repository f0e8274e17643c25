// PLACEHOLDER
#include "present/publish.hpp"

#include "fdverify/error.hpp"

namespace fdverify {
void prepare_output(const PublishOptions&) {}
std::vector<std::string> publish(const Results&, const std::vector<std::vector<reports::Figure>>&,
                                 const PublishOptions&) {
  return {};
}
}  // namespace fdverify
