#include "plot/script.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "plot/axes.hpp"
#include "thin.hpp"
#include "unicode.hpp"

namespace fdverify::reports {
namespace {

// Okabe and Ito's colours, without the yellow that fades on white, and the viridis scale. Both can
// be told apart with any common colour blindness; the markers differ too, for print.
constexpr std::array curve_colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                   "#e69f00", "#56b4e9", "#555555"};
constexpr std::array curve_markers{7, 5, 9, 13, 11, 6, 4, 8};
constexpr std::array dash_types{2, 4, 5, 3};
constexpr const char* map_palette =
    "0 '#440154', 1 '#472d7b', 2 '#3b528b', 3 '#2c728e', 4 '#21918c', 5 '#28ae80', 6 '#5ec962', "
    "7 '#addc30', 8 '#fde725'";

// In pixels, and in characters of the 14-pixel font.
constexpr int plot_width = 560;
constexpr int plot_height = 380;
constexpr int text_row_height = 21;
constexpr int x_axis_height = 62;
constexpr std::size_t title_width = 60;
constexpr std::size_t key_label_width = 44;
/// More markers than this on one curve merge into a band.
constexpr std::size_t most_markers = 40;

/// The data file as it grows, and what it holds.
struct PlotData {
  std::string text{};
  std::size_t blocks = 0;
  Extent x{};
  Extent y{};
  Extent colour{};

  std::size_t begin_block(const std::string& label) {
    text += fmt::format("{}# {}\n", blocks == 0 ? "" : "\n\n", clipped(label, 200));
    return blocks++;
  }
};

/// Hands out one pen for each label, in order of appearance.
class Pens {
 public:
  /// The gnuplot style and key entry of the next series.
  std::string describe(const Curve& series) {
    const bool reference = series.style == Style::guide || series.style == Style::dashed;
    std::vector<std::string>& labels = reference ? references_ : curves_;
    const auto known = std::find(labels.begin(), labels.end(), series.label);
    const bool labelled = !series.label.empty();
    const bool fresh = labelled && known == labels.end();
    const auto index = static_cast<std::size_t>(known - labels.begin());
    if (fresh) labels.push_back(series.label);
    if (labelled && !reference) last_ = index;

    const std::string title =
        fresh ? "title " + gnuplot_label(series.label, key_label_width) : "notitle";
    const int dashes = labelled ? dash_types[index % dash_types.size()] : 2;
    if (series.style == Style::guide) {
      return fmt::format("with lines lc rgb '#707070' lw 1.3 dt {} {}", dashes, title);
    }
    const char* const colour = curve_colours[last_ % curve_colours.size()];
    if (series.style == Style::dashed) {
      return fmt::format("with lines lc rgb '{}' lw 1.4 dt {} {}", labelled ? "black" : colour,
                         dashes, title);
    }
    const int marker = curve_markers[last_ % curve_markers.size()];
    if (series.style == Style::points) {
      return fmt::format("with points lc rgb '{}' pt {} ps {} {}", colour, marker,
                         series.x.size() > most_markers ? 0.35 : 0.7, title);
    }
    const std::string line =
        fmt::format("lc rgb '{}' lw 2 dt {}", colour, 1 + last_ / curve_colours.size() % 5);
    if (series.style == Style::line || series.x.size() > most_markers) {
      return fmt::format("with lines {} {}", line, title);
    }
    return fmt::format("with linespoints {} pt {} ps 0.7 {}", line, marker, title);
  }

  /// How many rows the key needs under the plot.
  [[nodiscard]] int key_rows() const {
    constexpr std::size_t sample_width = 6;
    std::size_t widest = 0;
    for (const auto* labels : {&curves_, &references_}) {
      for (const std::string& label : *labels) widest = std::max(widest, display_width(label));
    }
    const std::size_t columns =
        std::max<std::size_t>(1, 58 / (std::min(widest, key_label_width) + sample_width));
    return static_cast<int>((curves_.size() + references_.size() + columns - 1) / columns);
  }

 private:
  std::vector<std::string> curves_;
  std::vector<std::string> references_;
  std::size_t last_ = 0;
};

/// Adds the series to the data, unless it has no point to draw. Returns its block.
std::optional<std::size_t> add_series(const Curve& whole, const Figure& figure, PlotData& data) {
  const Curve series = thinned_curve({}, whole.x, whole.y);
  std::string rows;
  bool gap = false;
  for (std::size_t i = 0; i < series.x.size(); ++i) {
    const double x = series.x[i];
    const double y = series.y[i];
    if (!is_drawable(x, figure.x.logarithmic) || !is_drawable(y, figure.y.logarithmic)) {
      gap = !rows.empty();
      continue;
    }
    if (std::exchange(gap, false)) rows += '\n';  // a blank line lifts the pen
    rows += fmt::format("{:.12g} {:.12g}\n", x, y);
    data.x.include(x);
    data.y.include(y);
  }
  if (rows.empty()) return std::nullopt;
  const std::size_t block = data.begin_block(whole.label);
  data.text += rows;
  return block;
}

/// Adds the map to the data as a matrix, and returns how to plot it.
std::optional<std::string> add_map(const ColourMap& whole, PlotData& data) {
  const ColourMap map = thinned_map({}, whole.x, whole.y, whole.values);
  const auto drawable = [](double value) { return is_drawable(value, false); };
  if (map.x.size() < 2 || map.y.size() < 2 || !(map.x.front() < map.x.back()) ||
      !(map.y.front() < map.y.back()) || std::ranges::none_of(map.values, drawable)) {
    return std::nullopt;
  }
  const std::size_t block = data.begin_block(whole.label);
  for (std::size_t i = 0; i < map.values.size(); ++i) {
    const char separator = (i + 1) % map.x.size() == 0 ? '\n' : ' ';
    if (drawable(map.values[i])) {
      data.text += fmt::format("{:.6g}{}", map.values[i], separator);
      data.colour.include(map.values[i]);
    } else {
      data.text.append("NaN") += separator;
    }
  }
  const double dx = map.x[1] - map.x[0];
  const double dy = map.y[1] - map.y[0];
  for (const double x : {map.x.front() - dx / 2, map.x.back() + dx / 2}) data.x.include(x);
  for (const double y : {map.y.front() - dy / 2, map.y.back() + dy / 2}) data.y.include(y);
  return fmt::format(
      "index {} matrix using ({:.12e} + $1*{:.12e}):({:.12e} + $2*{:.12e}):3 with image notitle",
      block, map.x[0], dx, map.y[0], dy);
}

std::string frame_commands(const Figure& figure, PlotData& data, Pens& pens) {
  std::vector<std::string> parts;
  if (figure.map) {
    if (const auto image = add_map(*figure.map, data)) parts.push_back(*image);
  }
  for (const Curve& series : figure.series) {
    if (const auto block = add_series(series, figure, data)) {
      parts.push_back(fmt::format("index {} using 1:2 {}", *block, pens.describe(series)));
    }
  }
  if (parts.empty()) return {};
  std::string commands =
      fmt::format("set title {} noenhanced\nplot", gnuplot_label(figure.title, title_width, 2));
  for (const std::string& part : parts) {
    commands += (&part == &parts.front() ? " data " : ", \\\n     data ") + part;
  }
  return commands + '\n';
}

std::string terminal_command(const std::string& format, int height, const std::string& title) {
  if (format == "svg") {
    return fmt::format("svg size {},{} dynamic font 'sans-serif,14' background 'white'", plot_width,
                       height);
  }
  if (format == "pdf") {
    return fmt::format("pdfcairo size {:.2f}in,{:.2f}in font 'sans,13' linewidth 0.75",
                       plot_width / 112.0, height / 112.0);
  }
  if (format == "png") {  // twice the size, for dense screens
    return fmt::format("pngcairo size {},{} font 'sans,10' fontscale 2 linewidth 2 pointscale 2",
                       2 * plot_width, 2 * height);
  }
  // The GIF writer takes all its glyphs from one font.
  return fmt::format("gif animate delay 8 size {},{} font '{},11'", plot_width * 5 / 4,
                     height * 5 / 4, has_wide_characters(title) ? "sans:lang=zh-cn" : "sans");
}

}  // namespace

std::optional<PlotScript> plot_script(const std::vector<Figure>& frames, const std::string& name,
                                      const std::string& format) {
  PlotData data;
  Pens pens;
  std::string plots;
  for (const Figure& frame : frames) {
    pens = {};
    plots += frame_commands(frame, data, pens);
  }
  if (plots.empty()) return std::nullopt;

  const Figure& figure = frames.front();
  const bool has_map = !data.colour.empty();
  const int key_height = text_row_height * pens.key_rows();
  const int height = plot_height + key_height;
  std::string commands = fmt::format(
      "# To draw this again, run gnuplot on this file in its folder.\n"
      "if (!exists('picture')) {{ picture = {} }}\n"
      "data = {}\n"
      "set encoding utf8\n"
      "set terminal {}\n"
      "set output picture\n"
      "set tics nomirror out scale 0.5\n"
      "set title offset 0,-0.5; set xtics offset 0,0.3; set xlabel offset 0,0.7\n"
      "set bmargin at screen {:.3f}\n"
      "set key at screen 0.53,0.01 center bottom maxrows {} Left reverse samplen 2.5 noenhanced\n",
      gnuplot_string(name + '.' + format), gnuplot_string(name + ".dat"),
      terminal_command(format, height, figure.title),
      static_cast<double>(x_axis_height + key_height) / height, std::max(1, pens.key_rows()));
  commands += axis_commands("x", figure.x, shown_range(figure.x, data.x, has_map ? 0 : 0.03));
  commands += axis_commands("y", figure.y, shown_range(figure.y, data.y, has_map ? 0 : 0.05));
  if (has_map) {
    const PlotAxis colour{.label = figure.map ? figure.map->label : ""};
    commands += axis_commands("cb", colour, shown_range(colour, data.colour, 0));
    commands += "set rmargin at screen 0.72\nset cblabel offset 1\n";
    commands += fmt::format("set palette defined ({})\n", map_palette);
  } else {
    commands += "set border 3\nset grid lt 1 lc rgb '#e6e6e6'\n";
  }
  if (figure.equal_scales) commands += "set size ratio -1\n";
  return PlotScript{commands + plots + "unset output\n", std::move(data.text)};
}

}  // namespace fdverify::reports
