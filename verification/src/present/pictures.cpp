#include "present/pictures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "fdverify/internal/parallel.hpp"
#include "files.hpp"
#include "plots.hpp"
#include "present/convergence_plots.hpp"

namespace fdverify {
namespace {

/// The jobs, with a range of them for each case and each group.
class PlotList {
 public:
  using Range = std::pair<std::size_t, std::size_t>;

  Range add(const std::string& parent, const std::string& name,
            std::vector<reports::Figure> figures) {
    const std::size_t first = jobs.size();
    for (reports::Figure& figure : figures) {
      const std::string wanted = fmt::format("{}/{}/{}", parent, reports::file_stem(name),
                                             reports::file_stem(figure.name));
      std::string stem = wanted;
      for (int k = 2; !taken_.insert(stem).second; ++k) stem = fmt::format("{}-{}", wanted, k);
      jobs.push_back({stem, "svg", {std::move(figure)}});
    }
    return {first, jobs.size()};
  }

  std::vector<reports::PlotJob> jobs;

 private:
  std::set<std::string> taken_;
};

const reports::Figure* find_solution_figure(const std::vector<reports::Figure>& figures) {
  const auto found =
      std::find_if(figures.begin(), figures.end(),
                   [](const reports::Figure& figure) { return figure.name == "solution"; });
  return found == figures.end() ? nullptr : &*found;
}

}  // namespace

reports::PageExtras draw_pictures(const Results& results,
                                  const std::vector<std::vector<reports::Figure>>& figures,
                                  const std::string& format, reports::OutputFolder& folder) {
  PlotList list;
  std::vector<PlotList::Range> of_cases;
  std::map<std::string, std::vector<Variant>> groups;
  for (std::size_t i = 0; i < results.cases.size(); ++i) {
    const CaseResult& result = results.cases[i];
    const bool studied = i < figures.size();
    std::vector<reports::Figure> own;
    if (auto convergence = convergence_figure(result)) own.push_back(std::move(*convergence));
    if (studied) own.insert(own.end(), figures[i].begin(), figures[i].end());
    of_cases.push_back(list.add("plots", result.name, std::move(own)));
    if (!result.group.empty()) {
      groups[result.group].push_back(
          {&result, studied ? find_solution_figure(figures[i]) : nullptr});
    }
  }
  std::map<std::string, PlotList::Range> of_groups;
  for (const auto& [group, variants] : groups) {
    of_groups[group] = list.add("comparisons", group, comparison_figures(variants));
  }

  const reports::Plots shown = reports::draw(list.jobs, folder, available_jobs());
  reports::Plots kept = shown;
  if (format != "svg" && shown.trouble.empty()) {
    for (reports::PlotJob& job : list.jobs) job.format = format;
    kept = reports::draw(list.jobs, folder, available_jobs());
  }

  std::vector<std::string> urls(shown.files.size());
  parallel_for(urls.size(), [&](std::size_t k) {
    if (shown.files[k].empty()) return;
    urls[k] = reports::embedded_url(reports::read_back(folder.root() / shown.files[k]));
  });

  const auto pictures_in = [&](PlotList::Range range) {
    std::vector<reports::Picture> pictures;
    for (std::size_t k = range.first; k < range.second; ++k) {
      if (shown.files[k].empty()) continue;
      const reports::Figure& figure = list.jobs[k].frames.front();
      pictures.push_back(
          {.description = figure.title.empty() ? figure.name : figure.name + ": " + figure.title,
           .url = std::move(urls[k]),
           .file = kept.files[k].empty() ? shown.files[k] : kept.files[k]});
    }
    return pictures;
  };
  reports::PageExtras extras;
  for (const PlotList::Range& range : of_cases) extras.pictures.push_back(pictures_in(range));
  for (const auto& [group, range] : of_groups) {
    if (auto pictures = pictures_in(range); !pictures.empty()) {
      extras.comparisons.push_back({group, std::move(pictures)});
    }
  }
  if (!kept.trouble.empty()) extras.notes.push_back(kept.trouble);
  return extras;
}

}  // namespace fdverify
