// From the text of a case file to its variants, and from a key back to a place in that text.
#include <fmt/core.h>

#include "case/load.hpp"
#include "case/overlay.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify {

struct CaseSource::Text {
  std::string content;
  std::string label;
  TomlValue root;
};

namespace {

/// The deepest value on the path "problem.x[1]" that the file has.
const TomlValue* follow_key(const TomlValue& tree, std::string_view key) {
  if (key.starts_with('.')) key.remove_prefix(1);
  for (std::size_t i = 0; i < tree.items.size(); ++i) {
    const std::string step =
        tree.kind == TomlValue::Kind::list ? fmt::format("[{}]", i) : tree.items[i].name;
    if (!key.starts_with(step)) continue;
    const std::string_view rest = key.substr(step.size());
    if (rest.empty() || rest[0] == '.' || rest[0] == '[') return follow_key(tree.items[i], rest);
  }
  return &tree;
}

void set_tree(CaseSource& source, TomlValue root) {
  source.text = std::make_shared<const CaseSource::Text>(
      CaseSource::Text{source.text->content, source.text->label, std::move(root)});
  source.root = Entry(std::shared_ptr<const TomlValue>(source.text, &source.text->root), "");
}

/// Runs one step of reading, and keeps what goes wrong as the source's error.
template <class Step>
void attempt(CaseSource& source, Step step) {
  try {
    step();
  } catch (const LocatedError& error) {
    source.error = error;
  } catch (const InputError& error) {
    source.error = source.locate(error);
  }
  if (source.error) source.root.reset();
}

std::vector<CaseSource> variants_of(const CaseSource& whole) {
  const std::optional<Entry> list = whole.root->find("variants");
  if (!list) return {whole};
  if (!list->is_list() || list->items().empty())
    list->fail("write each variant as a [[variants]] table");
  std::vector<CaseSource> sources;
  std::vector<std::string> names;
  for (const Entry& variant : list->items()) {
    const Entry name = variant.require("name");
    if (name.expression_text().empty() || contains(names, name.expression_text())) {
      name.fail("each variant needs a name of its own");
    }
    variant.allow_only(
        {"name", "title", "tags", "problem", "method", "refine", "expect", "quantities"});
    names.push_back(name.expression_text());
    CaseSource& source = sources.emplace_back(whole);
    source.group = whole.name;
    source.name += "." + names.back();
    set_tree(source, with_variant(whole.text->root, *follow_key(whole.text->root, variant.key())));
  }
  return sources;
}

void finish_source(CaseSource& source, const std::vector<std::string>& settings) {
  TomlValue root = source.text->root;
  for (const std::string& setting : settings) apply_setting(root, setting);
  set_tree(source, std::move(root));
  source.root->allow_only(
      {"title", "tags", "problem", "method", "refine", "expect", "quantities", "variants"});
  if (const auto tags = source.root->find("tags")) {
    for (const Entry& tag : tags->items()) source.tags.push_back(tag.text());
  }
}

}  // namespace

LocatedError CaseSource::locate(const InputError& problem) const {
  const Place& place = problem.place();
  if (!root) return error.value_or(LocatedError(describe(problem)));
  const TomlValue& value = *follow_key(text->root, place.key);
  if (!value.setting.empty()) {
    return LocatedError(
        fmt::format("{}: --set {}: {}", text->label, value.setting, describe(problem)));
  }
  TextSpan span = place.unknown_key ? value.key_span : value.value_span;
  if (span.line == 0) return LocatedError(fmt::format("{}: {}", text->label, describe(problem)));

  if (!place.text.empty()) {
    const std::string_view line = line_of(text->content, span.line);
    const std::size_t start = line.find(place.text, character_offset(line, span.column - 1));
    if (start == line.npos) {  // it spans lines or has escapes, so show it apart from the file
      return LocatedError(
          fmt::format("{}:{}:{}: {}", text->label, span.line, span.column, describe(problem)),
          Location{span.line, span.column});
    }
    span.column = 1 + count_characters(line.substr(0, start + place.offset));
    span.length = count_characters(line.substr(start + place.offset, place.length));
  }
  return point_at(text->content, text->label, span, problem.what(), place.hint);
}

std::vector<CaseSource> parse_case_text(const std::string& content, const std::string& name,
                                        const std::filesystem::path& file,
                                        const std::vector<std::string>& settings) {
  const std::string label = file.empty() ? name : file.string();
  CaseSource whole{.name = name, .file = file};
  std::vector<CaseSource> sources;
  attempt(whole, [&] {
    TomlValue root = parse_toml(content, label);
    whole.text = std::make_shared<const CaseSource::Text>(CaseSource::Text{content, label, {}});
    set_tree(whole, std::move(root));
    sources = variants_of(whole);
  });
  if (!whole.root) return {whole};
  for (CaseSource& source : sources) attempt(source, [&] { finish_source(source, settings); });
  return sources;
}

}  // namespace fdverify
