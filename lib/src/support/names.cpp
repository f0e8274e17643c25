#include <algorithm>

#include "fdverify/internal/text.hpp"

namespace fdverify {
namespace {

/// Edits between two words, where swapping neighbours counts as one.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<std::size_t>> d(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        d[i][j] = i + j;
        continue;
      }
      d[i][j] = std::min(
          {d[i - 1][j] + 1, d[i][j - 1] + 1, d[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        d[i][j] = std::min(d[i][j], d[i - 2][j - 2] + 1);
      }
    }
  }
  return d[a.size()][b.size()];
}

}  // namespace

std::string did_you_mean(std::string_view name, const std::vector<std::string>& known) {
  const std::string lower = lower_case(name);
  const std::string* nearest = nullptr;
  std::size_t best = 0;
  for (const std::string& candidate : known) {
    constexpr std::size_t longest = 100;  // the distance costs the product of the lengths
    if (name.size() > longest || candidate.size() > longest) continue;
    const std::size_t size = std::max(name.size(), candidate.size());
    const std::size_t distance = edit_distance(lower, lower_case(candidate));
    const bool abbreviates = lower.size() >= 3 && candidate.starts_with(lower);
    const bool close = distance < size && distance <= std::max<std::size_t>(1, (size + 1) / 3);
    if ((close || abbreviates) && (nearest == nullptr || distance < best)) {
      nearest = &candidate;
      best = distance;
    }
  }
  return nearest == nullptr ? "" : "did you mean '" + *nearest + "'?";
}

std::string join(const std::vector<std::string>& words, std::string_view separator) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) text += separator;
    text += words[i];
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string plain_name(std::string_view name) {
  std::string plain = lower_case(name);
  for (const std::string_view dash : {" ", "_", "–", "—", "−"}) {
    for (std::size_t at = plain.find(dash); at != plain.npos; at = plain.find(dash, at)) {
      plain.replace(at, dash.size(), 1, '-');
    }
  }
  return plain;
}

bool contains(const std::vector<std::string>& words, std::string_view word) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

}  // namespace fdverify
