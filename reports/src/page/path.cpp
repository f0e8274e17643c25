#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <complex>
#include <optional>
#include <span>
#include <vector>

#include "page/embed.hpp"

namespace fdverify::reports {
namespace {

/// In tenths of a pixel, rounded.
using PathPoint = std::complex<double>;
using Polyline = std::vector<PathPoint>;

std::optional<std::vector<Polyline>> read_polylines(std::string_view data) {
  std::vector<Polyline> lines;
  const char* const end = data.data() + data.size();
  for (const char* at = data.data(); at != end;) {
    const char command = *at++;
    if (command == ' ') continue;
    if (command == 'M') lines.emplace_back();
    if ((command != 'M' && command != 'L') || lines.empty()) return std::nullopt;
    double x = 0;
    double y = 0;
    at = std::from_chars(at, end, x).ptr;
    if (at == end || *at != ',') return std::nullopt;
    at = std::from_chars(at + 1, end, y).ptr;
    lines.back().emplace_back(std::round(10 * x), std::round(10 * y));
  }
  return lines;
}

double squared_distance(PathPoint point, PathPoint from, PathPoint to) {
  const PathPoint along = to - from;
  const double share = from == to ? 0 : std::real((point - from) * conj(along)) / norm(along);
  return norm(point - from - std::clamp(share, 0.0, 1.0) * along);
}

/// Douglas and Peucker's method: split at the point furthest from the chord until none is far.
void add_steps(std::span<const PathPoint> line, std::string& data) {
  std::size_t furthest = 0;
  double distance = 1;
  for (std::size_t i = 1; i + 1 < line.size(); ++i) {
    if (const double d = squared_distance(line[i], line.front(), line.back()); d > distance) {
      furthest = i;
      distance = d;
    }
  }
  if (furthest == 0) {
    const PathPoint step = line.back() - line.front();
    data += fmt::format("l{:g},{:g}", step.real() / 10, step.imag() / 10);
    return;
  }
  add_steps(line.first(furthest + 1), data);
  add_steps(line.subspan(furthest), data);
}

}  // namespace

std::string compact_path(std::string_view data) {
  const std::optional<std::vector<Polyline>> lines = read_polylines(data);
  if (!lines) return std::string(data);
  std::string compact;
  for (const Polyline& line : *lines) {
    if (line.size() < 2) continue;
    compact += fmt::format("M{:g},{:g}", line[0].real() / 10, line[0].imag() / 10);
    add_steps(line, compact);
  }
  return compact;
}

}  // namespace fdverify::reports
