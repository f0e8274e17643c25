#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "figure.hpp"
#include "folder.hpp"

namespace fdverify::reports {

/// "svg", "png" and "pdf".
const std::vector<std::string>& plot_formats();

/// A figure to draw as STEM.FORMAT, with STEM.dat and STEM.gp beside it.
struct PlotJob {
  std::string stem{};  ///< a path within the output folder
  std::string format{};
  /// One figure, or for the format "gif" the frames of an animation, on the same axes.
  std::vector<Figure> frames{};
};

struct Plots {
  /// For each job, its picture's path within the folder; empty if it has none.
  std::vector<std::string> files{};
  /// One line on why pictures are missing, or empty. A figure with no finite point has no picture
  /// and needs no such line.
  std::string trouble{};
};

/// Draws with at most this many gnuplot processes. A missing or failing gnuplot is told in
/// `trouble`; a file that cannot be written throws std::runtime_error.
Plots draw(const std::vector<PlotJob>& jobs, OutputFolder& folder, std::size_t processes = 1);

/// Draws each figure as FOLDER/NAME.FORMAT, in place of those that an earlier call left there.
/// Returns lines for the user: where the plots are, or why there are none.
std::vector<std::string> write_figures(const std::vector<Figure>& figures,
                                       const std::filesystem::path& folder,
                                       const std::string& format = "svg");

}  // namespace fdverify::reports
