#include <fmt/core.h>

#include <algorithm>

#include "codegen/listing.hpp"
#include "fdverify/error.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify {
namespace {

/// Whether the text holds y, dy(...) or u_xy, for the axis 'y'.
bool mentions_axis(const std::string& text, char axis,
                   const std::vector<std::string>& coordinates) {
  const std::vector<Token> tokens = tokenize(text);
  return std::any_of(tokens.begin(), tokens.end(), [&](const Token& token) {
    const std::string& name = token.text;
    return name == std::string{axis} || name == std::string{'d', axis} ||
           split_suffix(name, coordinates).second.find(axis) != name.npos;
  });
}

/// With r among the names, u_rr is meant as a derivative, and must not become a parameter.
void refuse_other_coordinates(const std::vector<std::string>& assumed, const ProblemText& text) {
  for (const std::string& name : assumed) {
    for (const auto& [unknown, value] : text.exact) {
      if (!name.starts_with(unknown + "_")) continue;
      for (const auto& [other, given] : text.parameters) {
        if (!name.substr(unknown.size() + 1).starts_with(other)) continue;
        if (split_suffix(name, {other}).second.empty()) continue;
        throw InputError(
            fmt::format("'{}' reads as a derivative by {}, which is no coordinate", name, other),
            {.hint = fmt::format("name the coordinates, as in --coordinates {}; for a parameter, "
                                 "give --set {}=VALUE",
                                 other, name)});
      }
    }
  }
}

}  // namespace

std::vector<std::string> assume_defaults(ProblemText& text) {
  std::vector<std::string> declared{"x", "y", "z", "t"};
  declared.insert(declared.end(), text.coordinates.begin(), text.coordinates.end());
  std::vector<std::string> texts = text.equations;
  for (const auto& [name, value] : text.parameters) {
    declared.push_back(name);
    texts.push_back(value);
  }
  if (text.exact.size() == 1 && text.exact[0].first.empty()) {
    const Names names = scan_names(text.equations.at(0), declared, text.coordinates);
    text.exact[0].first = names.differentiated.empty() ? "u" : names.differentiated[0];
  }
  for (const auto& [unknown, value] : text.exact) {
    declared.push_back(unknown);
    texts.push_back(value);
  }

  const auto mentioned = [&](char axis) {
    return std::any_of(texts.begin(), texts.end(), [&](const std::string& t) {
      return mentions_axis(t, axis, text.coordinates);
    });
  };
  const std::size_t dimension = !text.coordinates.empty() ? text.coordinates.size()
                                : mentioned('z')          ? 3
                                : mentioned('y')          ? 2
                                                          : 1;
  text.space.resize(std::max(text.space.size(), dimension), {"0", "1"});
  if (!text.time && mentioned('t')) text.time = {"0", "1"};

  std::vector<std::string> assumed;
  for (const std::string& each : texts) {
    for (const std::string& name : scan_names(each, declared, text.coordinates).plain) {
      if (name == "e" || contains(assumed, name)) continue;  // e^x is a slip for exp(x)
      text.parameters[name] = "1";
      assumed.push_back(name);
    }
  }
  refuse_other_coordinates(assumed, text);
  return assumed;
}

}  // namespace fdverify
