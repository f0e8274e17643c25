#include "present/pictures.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "fdverify/internal/parallel.hpp"
#include "files.hpp"
#include "plots.hpp"
#include "present/convergence_plots.hpp"

namespace fdverify {

reports::PageExtras draw_pictures(const Results& results,
                                  const std::vector<std::vector<reports::Figure>>& figures,
                                  const std::string& format, reports::OutputFolder& folder) {
  using Pictures = std::vector<reports::Picture>;
  std::vector<reports::PlotJob> jobs;
  std::vector<Pictures*> owners;  // for each job
  std::set<std::string> taken;
  const auto add = [&](const std::string& parent, reports::Figure figure, Pictures& owner) {
    const std::string wanted = parent + '/' + reports::file_stem(figure.name);
    std::string stem = wanted;
    for (int k = 2; !taken.insert(stem).second; ++k) stem = fmt::format("{}-{}", wanted, k);
    jobs.push_back({stem, "svg", {std::move(figure)}});
    owners.push_back(&owner);
  };

  reports::PageExtras extras{.pictures = std::vector<Pictures>(results.cases.size())};
  std::map<std::string, std::vector<Variant>> groups;
  for (std::size_t i = 0; i < results.cases.size(); ++i) {
    const CaseResult& result = results.cases[i];
    const std::string parent = "plots/" + reports::file_stem(result.name);
    if (auto figure = convergence_figure(result))
      add(parent, std::move(*figure), extras.pictures[i]);
    Variant variant{&result};
    for (std::size_t k = 0; i < figures.size() && k < figures[i].size(); ++k) {
      add(parent, figures[i][k], extras.pictures[i]);
      if (figures[i][k].name == "solution") variant.solution = &figures[i][k];
    }
    if (!result.group.empty()) groups[result.group].push_back(variant);
  }
  std::map<std::string, Pictures> of_groups;
  for (const auto& [group, variants] : groups) {
    for (reports::Figure& figure : comparison_figures(variants)) {
      add("comparisons/" + reports::file_stem(group), std::move(figure), of_groups[group]);
    }
  }

  const reports::Plots shown = reports::draw(jobs, folder, available_jobs());
  reports::Plots kept = shown;
  if (format != "svg" && shown.trouble.empty()) {
    for (reports::PlotJob& job : jobs) job.format = format;
    kept = reports::draw(jobs, folder, available_jobs());
  }

  std::vector<std::string> urls(shown.files.size());
  parallel_for(urls.size(), [&](std::size_t k) {
    if (shown.files[k].empty()) return;
    urls[k] = reports::embedded_url(reports::read_back(folder.root() / shown.files[k]));
  });

  for (std::size_t k = 0; k < jobs.size(); ++k) {
    if (shown.files[k].empty()) continue;
    const reports::Figure& figure = jobs[k].frames.front();
    owners[k]->push_back(
        {.description = figure.title.empty() ? figure.name : figure.name + ": " + figure.title,
         .url = std::move(urls[k]),
         .file = kept.files[k].empty() ? shown.files[k] : kept.files[k]});
  }
  for (auto& [group, pictures] : of_groups) {
    if (!pictures.empty()) extras.comparisons.push_back({group, std::move(pictures)});
  }
  if (!kept.trouble.empty()) extras.notes.push_back(kept.trouble);
  return extras;
}

}  // namespace fdverify
