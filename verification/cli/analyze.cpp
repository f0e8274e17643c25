#include <fmt/core.h>

#include <memory>

#include "case/analysis_request.hpp"
#include "command.hpp"
#include "plots.hpp"
#include "present/analysis/present.hpp"
#include "unicode.hpp"

namespace fdverify::cli {
namespace {

struct AnalyzeOptions {
  analysis::AnalyzeArguments arguments;
  std::string folder;
  std::string plot_format = "svg";
  bool no_plots = false;
  bool json = false;
};

int analyze_scheme(const AnalyzeOptions& options) {
  const analysis::SchemeAnalysis found = analyze(read_request(options.arguments));
  std::vector<std::string> lines;
  if (found.step && !options.no_plots && !options.folder.empty()) {
    lines = reports::write_figures(figures_of(found), options.folder, options.plot_format);
  }
  if (found.step && !options.no_plots && options.folder.empty() && !options.json) {
    lines = {"--out DIR draws the plots."};
  }
  fmt::print("{}", options.json ? as_json(found) : reports::printable(as_text(found)));
  for (const std::string& line : lines) fmt::print(options.json ? stderr : stdout, "\n{}\n", line);
  return found.failed() ? 1 : 0;
}

}  // namespace

Command analyze_command() {
  const auto a = std::make_shared<AnalyzeOptions>();
  analysis::AnalyzeArguments& q = a->arguments;
  return {
      .name = "analyze",
      .summary = "Consistency, orders, modified equation and stability limit of a scheme",
      .examples =
          {R"(fdverify analyze ftcs --equation "u_t = a*u_xx" --set h=0.01)",
           R"(fdverify analyze central-4+rk4 --equation "u_t + a*u_x = 0" --measure --out plots)",
           R"(fdverify analyze --equation "u_t + a*u_x = 0" --formula "(u[j,n+1] - u[j,n])/dt + a*(u[j,n] - u[j-1,n])/h = 0")",
           R"(fdverify analyze ftcs --equation "u_t = u_xx" --boundary "right: u_x + 50*u = 0" --n 20)"},
      .options = {{"SCHEME", "", "A built-in scheme, SPACE+TIME, or a case file", &q.scheme},
                  {"--equation", "EQ", "The differential equation", &q.equation},
                  {"--formula", "F", "A linear difference formula in u[j,n] or u[i,j,n], h and dt",
                   &q.formula},
                  {"--space", "NAME", "The spatial differences of a method of lines", &q.space},
                  {"--time", "NAME", "Its time integrator", &q.time},
                  {"--set", "NAME=VALUE",
                   "A parameter (1 if not set), a scheme's option, h, dt, courant, r, or where to "
                   "freeze x, y, t or u",
                   &q.settings},
                  {"--boundary", "[SIDE:]CONDITION",
                   "Examine the step matrix with this boundary; sides not given are dirichlet",
                   &q.boundary},
                  {"--n", "N", "Intervals of the grid, on a unit length unless h is set", &q.n},
                  {"--measure", "", "Check the amplification and the limit on the running code",
                   &q.measure},
                  {"--out", "DIR", "Draw the plots in this folder", &a->folder},
                  {"--plot-format", "FORMAT", "The plots' format", &a->plot_format, false,
                   reports::plot_formats()},
                  {"--no-plots", "", "Draw nothing, even with --out", &a->no_plots},
                  {"--json", "", "Print one JSON document", &a->json}},
      .run = [a] { return analyze_scheme(*a); }};
}

}  // namespace fdverify::cli
