#include "plots.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <future>

#include "files.hpp"
#include "plot/gnuplot.hpp"
#include "plot/script.hpp"

namespace fdverify::reports {
namespace {

/// Starting gnuplot costs as much as drawing this many small SVG files.
constexpr std::size_t plots_worth_a_process = 20;
/// A gnuplot that fails this often with nothing drawn in between is broken, not unlucky.
constexpr int most_failures_in_a_row = 3;

struct PendingPlot {
  std::size_t job = 0;
  std::filesystem::path draft{};
  std::string commands{};
};

/// gnuplot ignores write errors, so a full disk shows only in a picture that lacks its ending.
bool is_whole(const std::string& picture, const std::string& format) {
  const std::string_view ending = format == "svg"   ? "</svg>"
                                  : format == "png" ? "IEND"
                                  : format == "pdf" ? "%%EOF"
                                                    : std::string_view("\0;", 2);
  constexpr std::size_t tail = 12;
  return picture.size() > tail && picture.find(ending, picture.size() - tail) != std::string::npos;
}

/// Writes the data and the script. The picture is drawn by that same script, into a draft.
std::optional<PendingPlot> prepare_plot(const std::vector<PlotJob>& jobs, std::size_t index,
                                        OutputFolder& folder) {
  const PlotJob& job = jobs[index];
  const std::filesystem::path stem = std::filesystem::absolute(folder.root()) / job.stem;
  const std::string name = stem.filename().string();
  const std::optional<PlotScript> script = plot_script(job.frames, name, job.format);
  if (!script) return std::nullopt;
  folder.write(job.stem + ".dat", script->data);
  folder.write(job.stem + ".gp", script->commands);
  const std::filesystem::path draft = folder.new_draft();
  return PendingPlot{index, draft,
                     fmt::format("reset\ncd {}\npicture = {}\nload {}\n",
                                 gnuplot_string(stem.parent_path().string()),
                                 gnuplot_string(draft.string()), gnuplot_string(name + ".gp"))};
}

/// Draws jobs first, first + stride, ... and returns why some could not be drawn, if so.
std::string draw_share(const std::vector<PlotJob>& jobs, std::size_t first, std::size_t stride,
                       OutputFolder& folder, std::vector<std::string>& files) {
  std::vector<PendingPlot> pending;
  for (std::size_t i = first; i < jobs.size(); i += stride) {
    if (auto plot = prepare_plot(jobs, i, folder)) pending.push_back(std::move(*plot));
  }

  std::string trouble;
  int failures = 0;
  for (std::size_t next = 0; next < pending.size() && failures < most_failures_in_a_row;) {
    std::vector<std::string> batch;
    for (std::size_t k = next; k < pending.size(); ++k) batch.push_back(pending[k].commands);
    const GnuplotRun run = run_gnuplot(batch);
    for (const std::size_t end = next + run.finished; next < end; ++next) {
      const PlotJob& job = jobs[pending[next].job];
      const std::string file = job.stem + '.' + job.format;
      if (!is_whole(read_back(pending[next].draft), job.format)) {
        throw std::runtime_error(fmt::format("cannot write {}: it was cut short; is the disk full?",
                                             (folder.root() / file).string()));
      }
      folder.move_in(pending[next].draft, file);
      files[pending[next].job] = file;
    }
    if (next == pending.size()) break;
    if (trouble.empty()) trouble = run.trouble;
    if (!run.worth_retrying) break;
    failures = run.finished == 0 ? failures + 1 : 1;
    ++next;  // past the plot that stopped it
  }
  return trouble;
}

}  // namespace

const std::vector<std::string>& plot_formats() {
  static const std::vector<std::string> formats{"svg", "png", "pdf"};
  return formats;
}

Plots draw(const std::vector<PlotJob>& jobs, OutputFolder& folder, std::size_t processes) {
  Plots plots{.files = std::vector<std::string>(jobs.size())};
  const std::size_t shares =
      std::max<std::size_t>(1, std::min(processes, jobs.size() / plots_worth_a_process));
  std::vector<std::future<std::string>> workers;
  workers.reserve(shares);
  for (std::size_t k = 0; k < shares; ++k) {
    workers.push_back(std::async(
        std::launch::async, [&, k] { return draw_share(jobs, k, shares, folder, plots.files); }));
  }
  for (std::future<std::string>& worker : workers) {
    if (std::string trouble = worker.get(); plots.trouble.empty()) plots.trouble = trouble;
  }
  if (!plots.trouble.empty()) {
    const bool none =
        std::ranges::all_of(plots.files, [](const std::string& file) { return file.empty(); });
    plots.trouble = (none ? "no plots: " : "some plots are missing: ") + plots.trouble;
  }
  return plots;
}

std::vector<std::string> write_figures(const std::vector<Figure>& figures,
                                       const std::filesystem::path& folder,
                                       const std::string& format) {
  std::vector<PlotJob> jobs;
  jobs.reserve(figures.size());
  for (const Figure& figure : figures) jobs.push_back({file_stem(figure.name), format, {figure}});
  OutputFolder output(folder, "figures");
  const Plots plots = draw(jobs, output);

  std::vector<std::string> notes = output.notes();
  std::string drawn;
  for (const std::string& file : plots.files) {
    if (!file.empty()) drawn += (drawn.empty() ? "" : ", ") + file;
  }
  if (!drawn.empty()) notes.push_back(fmt::format("plots in {}: {}", folder.string(), drawn));
  if (!plots.trouble.empty()) notes.push_back(plots.trouble);
  return notes;
}

}  // namespace fdverify::reports
