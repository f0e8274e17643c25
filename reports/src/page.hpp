#pragma once

#include <string>
#include <vector>

#include "report.hpp"

namespace fdverify::reports {

/// A picture as it stands in the page. This is most of the work of writing one.
std::string embedded_url(const std::string& svg);

struct Picture {
  std::string description{};
  std::string url{};   ///< the picture itself, from embedded_url
  std::string file{};  ///< where it is kept, relative to the page, with NAME.dat and NAME.gp
};

/// The sections of one group, drawn together.
struct Comparison {
  std::string group{};
  std::vector<Picture> pictures{};
};

struct PageExtras {
  std::vector<std::vector<Picture>> pictures{};  ///< for each section, or empty
  std::vector<Comparison> comparisons{};
  std::vector<std::string> notes{};
  /// Pictures are embedded in page order up to this size; any further ones are linked.
  std::size_t picture_bytes = 16'000'000;
};

/// One HTML file that loads nothing else: the worst sections first, with a filter.
std::string to_html(const Report& report, const PageExtras& extras = {});

}  // namespace fdverify::reports
