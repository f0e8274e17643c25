#include "case/tree.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>
#include <array>

#include "fdverify/internal/text.hpp"

namespace fdverify {
namespace {

/// The length of the string or comment that starts here, or 0.
std::size_t quoted_length(std::string_view text) {
  if (text.starts_with('#')) return std::min(text.find('\n'), text.size());
  for (const std::string_view quote : {R"(""")", "'''", "\"", "'"}) {
    if (!text.starts_with(quote)) continue;
    std::size_t at = quote.size();
    while (at < text.size() && !text.substr(at).starts_with(quote)) {
      at += text[at] == '\\' && quote[0] == '"' ? 2U : 1U;
    }
    // One or two quotes may stand just inside the three that close a string.
    if (quote.size() > 1) return std::min(text.find_first_not_of(quote[0], at), text.size());
    return std::min(at + 1, text.size());
  }
  return 0;
}

/// Undoes what pasting from a document does to the syntax, character for character. Strings and
/// comments stay as they are.
std::string plain_punctuation(std::string_view text) {
  constexpr auto pasted = std::to_array<std::pair<std::string_view, char>>(
      {{"−", '-'}, {"–", '-'}, {"\u00A0", ' '}, {"\u202F", ' '}, {"\u3000", ' '}, {"\u200B", ' '}});
  std::string plain;
  while (!text.empty()) {
    std::size_t size = quoted_length(text);
    const auto* swap = std::find_if(pasted.begin(), pasted.end(),
                                    [&](const auto& pair) { return text.starts_with(pair.first); });
    const std::size_t close = text.starts_with("“") ? text.find("”") : text.npos;
    if (swap != pasted.end()) {
      plain += swap->second;
      size = swap->first.size();
    } else if (text.starts_with("```") && (plain.empty() || plain.back() == '\n')) {
      plain += '#';  // a Markdown fence becomes a comment
      size = 1;
    } else if (close != text.npos && close < text.find('\n')) {
      plain += fmt::format("\"{}\"", text.substr(3, close - 3));
      size = close + 3;
    } else {
      size = std::max<std::size_t>(size, 1);
      plain += text.substr(0, size);
    }
    text.remove_prefix(size);
  }
  return plain;
}

TextSpan span_of(const toml::source_region& region) {
  const bool one_line =
      region.end.line == region.begin.line && region.end.column > region.begin.column;
  return {region.begin.line, region.begin.column,
          one_line ? region.end.column - region.begin.column : 1};
}

TomlValue tree_of(const toml::node& node) {
  TomlValue tree{.kind = TomlValue::Kind::date, .value_span = span_of(node.source())};
  if (const auto* table = node.as_table()) {
    tree.kind = TomlValue::Kind::table;
    for (const auto& [key, value] : *table) {
      TomlValue& item = tree.items.emplace_back(tree_of(value));
      item.name = key.str();
      item.key_span = span_of(key.source());
    }
    std::sort(tree.items.begin(), tree.items.end(), [](const TomlValue& a, const TomlValue& b) {
      return std::pair(a.key_span.line, a.key_span.column) <
             std::pair(b.key_span.line, b.key_span.column);
    });
  } else if (const auto* list = node.as_array()) {
    tree.kind = TomlValue::Kind::list;
    for (const toml::node& item : *list) tree.items.push_back(tree_of(item));
  } else if (const auto* text = node.as_string()) {
    tree.kind = TomlValue::Kind::text;
    tree.text = text->get();
  } else if (const auto* flag = node.as_boolean()) {
    tree.kind = TomlValue::Kind::flag;
    tree.number = flag->get() ? 1 : 0;
  } else if (node.is_number()) {
    tree.kind = TomlValue::Kind::number;
    tree.number = node.is_integer() ? static_cast<double>(node.as_integer()->get())
                                    : node.as_floating_point()->get();
    tree.text = fmt::format("{}", tree.number);
  }
  return tree;
}

/// The TOML reader recurses once for each part of a dotted key, so their number is limited.
void check_key_depth(std::string_view text, const std::string& label) {
  constexpr std::size_t deepest = 200;
  std::size_t dots = 0;
  for (std::size_t at = 0; at < text.size();
       at += std::max<std::size_t>(1, quoted_length(text.substr(at)))) {
    if (text[at] == '\n' || text[at] == ',') dots = 0;
    if (text[at] != '.' || ++dots <= deepest) continue;
    const std::string_view before = text.substr(0, at);
    const auto line = static_cast<std::size_t>(1 + std::ranges::count(before, '\n'));
    throw LocatedError(
        fmt::format("{}:{}: keys nest deeper than the limit of {} levels", label, line, deepest),
        Location{line});
  }
}

/// Valid TOML is never altered.
toml::table parse_as_is_or_mended(const std::string& content, const std::string& label) {
  check_key_depth(content, label);
  try {
    return toml::parse(content);
  } catch (const toml::parse_error&) {
    const std::string plain = plain_punctuation(content);
    check_key_depth(plain, label);
    return toml::parse(plain);
  }
}

}  // namespace

std::string_view line_of(std::string_view content, std::size_t number) {
  for (; number > 1; --number) {
    const std::size_t end = content.find('\n');
    if (end == content.npos) return {};
    content.remove_prefix(end + 1);
  }
  return content.substr(0, content.find('\n'));
}

LocatedError point_at(const std::string& content, const std::string& label, const TextSpan& span,
                      const std::string& message, const std::string& hint) {
  const std::string_view line = line_of(content, span.line);
  const std::size_t begin = character_offset(line, span.column - 1);
  const std::size_t end = character_offset(line, span.column - 1 + span.length);
  return LocatedError(
      fmt::format("{}:{}:{}: {}\n{}", label, span.line, span.column, message,
                  caret_lines(std::to_string(span.line), line, begin, end - begin, hint)),
      Location{span.line, span.column});
}

TomlValue parse_toml(const std::string& content, const std::string& label) {
  try {
    TomlValue root = tree_of(parse_as_is_or_mended(content, label));
    root.value_span = {};
    return root;
  } catch (const toml::parse_error& error) {
    throw point_at(content, label, span_of(error.source()),
                   fmt::format("not valid TOML: {}", error.description()), "");
  }
}

}  // namespace fdverify
