#include "plots.hpp"

#include <cmath>
#include <numeric>

#include "page/embed.hpp"
#include "plot/gnuplot.hpp"
#include "plot/script.hpp"
#include "support/scratch.hpp"
#include "thin.hpp"

BOOST_FIXTURE_TEST_SUITE(plots, fdverify::reports::testing::Scratch)

using namespace fdverify::reports;
using testing::has;
using testing::hostile_text;

std::vector<double> counting(std::size_t size) {
  std::vector<double> values(size);
  std::iota(values.begin(), values.end(), 0);
  return values;
}

Figure curve_figure(const std::string& name, const std::vector<double>& y = {1, 4, 2}) {
  return {.name = name, .series = {{"u", counting(y.size()), y}}};
}

/// While this lives, the only program on the path is a shell script called gnuplot, or none.
struct StandIn {
  std::string path = std::getenv("PATH");
  testing::Scratch folder;

  explicit StandIn(const std::string& script) {
    if (!script.empty()) {
      write_file(folder.root / "gnuplot", "#!/bin/sh\nPATH='" + path + "'\n" + script + '\n');
      std::filesystem::permissions(folder.root / "gnuplot", std::filesystem::perms::owner_all);
    }
    setenv("PATH", folder.root.c_str(), 1);
  }
  ~StandIn() { setenv("PATH", path.c_str(), 1); }
};

BOOST_AUTO_TEST_CASE(thinning_keeps_ends_spikes_and_gaps) {
  const std::vector<double> x = counting(1'000'003);
  std::vector<double> y(x.size());
  y[333'331] = 7;
  y[333'332] = -5;
  y[333'333] = std::nan("");
  const Curve thin = thinned_curve("u", x, y);
  BOOST_TEST(thin.x.size() <= curve_points);
  BOOST_TEST(std::is_sorted(thin.x.begin(), thin.x.end()));
  for (const double kept : {0.0, 333'331.0, 333'332.0, 333'333.0, x.back()}) {
    BOOST_TEST(std::count(thin.x.begin(), thin.x.end(), kept) == 1);
  }
}

BOOST_AUTO_TEST_CASE(a_thinned_map_keeps_spikes_in_their_places) {
  const std::vector<double> axis = counting(1001);
  std::vector<double> values(axis.size() * axis.size(), 1);
  values[203 * axis.size() + 698] = 9;
  values[901 * axis.size() + 2] = -9;
  const ColourMap map = thinned_map("u", axis, axis, values, 101);
  BOOST_REQUIRE(map.values.size() == 10'201U);
  BOOST_TEST(map.values[20 * 101 + 70] == 9);
  BOOST_TEST(map.values[90 * 101 + 0] == -9);
  BOOST_TEST(std::count(map.values.begin(), map.values.end(), 1) == 10'199);
}

BOOST_AUTO_TEST_CASE(a_stretched_map_takes_the_nearest_node) {
  const std::vector<double> x{0, 1, 4};
  const ColourMap map = thinned_map("u", x, counting(1), std::vector<double>{10, 20, 30}, 5);
  BOOST_TEST(map.x == counting(5));
  BOOST_TEST(map.values == (std::vector<double>{10, 20, 20, 30, 30}));
}

BOOST_AUTO_TEST_CASE(a_compact_picture_loses_only_what_cannot_be_seen) {
  BOOST_TEST(
      compact_path("M1.00,1.00 L2.00,1.04 L3.00,1.00 L3.00,9.50 L3.00,2.00 M7,7 M0,0 L1,1") ==
      "M1,1l2,0l0,8.5l0,-7.5M0,0l1,1");
  BOOST_TEST(compact_path("M0,0 L1,0 L1,1 Z") == "M0,0 L1,0 L1,1 Z");
  BOOST_TEST(compact_svg("<svg><g a='1'><g b='2'><x/></g></g>\n<g a='1'><y/></g><g c='3'>\n</g>"
                         "<g b='2'><text>a,  b</text></g></svg>")
                 .ends_with("><g a='1'><g b='2'><x/></g><y/></g>"
                            "<g b='2'><text>a,  b</text></g></svg>"));
}

BOOST_AUTO_TEST_CASE(gnuplot_reads_back_exactly_the_quoted_bytes) {
  const GnuplotRun run =
      run_gnuplot({"cd " + gnuplot_string(root.string()) + "\nset print 'echo'\nprint " +
                   gnuplot_string(hostile_text) + "\nunset print\n"});
  BOOST_TEST(run.finished == 1U, run.trouble);
  BOOST_TEST(read_back(root / "echo") == hostile_text + '\n');
  BOOST_TEST(listing() == "echo");
}

BOOST_AUTO_TEST_CASE(hostile_text_stays_text_in_a_plot) {
  Figure figure = curve_figure("../" + hostile_text);
  figure.title = hostile_text.substr(40);
  figure.x.label = figure.y.label = figure.series[0].label = hostile_text;
  write_figures({figure}, root / "out");
  const std::string svg = read_back(root / "out" / (file_stem(figure.name) + ".svg"));
  BOOST_TEST(has(svg, "`touch pwned`"));
  BOOST_TEST(has(svg, "热传导"));
  write_file(root / "compact.svg", compact_svg(svg));
  BOOST_TEST(succeeds("xmllint --noout out/*.svg compact.svg"));
  BOOST_TEST(succeeds("test $(find . -type f | wc -l) = 5"), listing());
}

BOOST_AUTO_TEST_CASE(the_kept_script_draws_the_same_picture) {
  write_figures({curve_figure("a")}, root);
  BOOST_TEST(succeeds("mv a.svg first.svg && gnuplot -d a.gp && cmp a.svg first.svg"));
}

BOOST_AUTO_TEST_CASE(each_format_is_drawn_and_replaces_the_last) {
  const Figure map{.name = "a", .map = ColourMap{"u", {0, 1}, {0, 1}, {1, 2, std::nan(""), 4}}};
  for (const auto& [format, start] :
       {std::pair{"svg", "<?xml"}, {"png", "\x89PNG"}, {"pdf", "%PDF"}}) {
    write_figures({map}, root, format);
    BOOST_TEST(listing() == std::string(".fdverify-figures a.dat a.gp a.") + format);
    BOOST_TEST(read_back(root / (std::string("a.") + format)).starts_with(start));
  }
}

BOOST_AUTO_TEST_CASE(any_numbers_can_be_drawn) {
  const double inf = HUGE_VAL;
  const std::vector<std::vector<double>> curves{{1},
                                                {0, 0, 1e-320, 5},
                                                {1, 1 + 2e-16},
                                                {1, 1 + 1e-8},
                                                {-1e308, 1, 1e308},
                                                {1e-200, 1e200},
                                                {std::nan(""), 2, inf, -inf, 3},
                                                {1e-249, 2e-249},
                                                {-1e249, 1e249}};
  std::vector<PlotJob> jobs;
  for (const std::vector<double>& y : curves) {
    for (const bool logarithmic : {false, true}) {
      Figure figure = curve_figure("", y);
      figure.y.logarithmic = logarithmic;
      jobs.push_back({std::to_string(jobs.size()), "svg", {figure}});
    }
  }
  jobs.push_back({"nothing", "svg", {curve_figure("", {inf, std::nan("")})}});
  OutputFolder folder(root, "test");
  const Plots drawn = draw(jobs, folder);
  BOOST_TEST(drawn.trouble == "");
  BOOST_TEST(std::count(drawn.files.begin(), drawn.files.end(), "") == 1);
  BOOST_TEST(drawn.files.back() == "");
}

BOOST_AUTO_TEST_CASE(without_gnuplot_one_line_says_so_and_the_data_are_kept) {
  const StandIn none("");
  const std::vector<std::string> lines = write_figures({curve_figure("a")}, root);
  BOOST_REQUIRE(lines.size() == 1U);
  BOOST_TEST(lines[0].starts_with("no plots: gnuplot is not installed"));
  BOOST_TEST(listing() == ".fdverify-figures a.dat a.gp");
}

BOOST_AUTO_TEST_CASE(a_crash_in_one_plot_costs_that_plot_alone) {
  const StandIn crashing(R"(sed "/load 'b.gp'/a system 'kill -SEGV 0'" | gnuplot "$@")");
  const auto lines = write_figures({curve_figure("a"), curve_figure("b"), curve_figure("c")}, root);
  BOOST_TEST(lines.back().starts_with("some plots are missing: gnuplot crashed"));
  BOOST_TEST(listing() == ".fdverify-figures a.dat a.gp a.svg b.dat b.gp c.dat c.gp c.svg");
}

BOOST_AUTO_TEST_CASE(a_picture_cut_short_is_an_error_and_is_not_kept) {
  const StandIn short_of_space(R"(trap '' XFSZ; ulimit -f 2; exec gnuplot "$@")");
  BOOST_CHECK_THROW(write_figures({curve_figure("a")}, root), std::runtime_error);
  BOOST_TEST(listing() == ".fdverify-figures a.dat a.gp");
}

BOOST_AUTO_TEST_CASE(a_gnuplot_that_never_reads_neither_kills_nor_hangs_this_process) {
  const std::vector<std::string> more_than_a_pipe_holds{std::string(1'000'000, '\n')};
  {
    const StandIn dying("echo 'no such font' >&2; exit 3");
    BOOST_TEST(run_gnuplot(more_than_a_pipe_holds).trouble ==
               "gnuplot stopped with status 3: no such font");
  }
  const StandIn hanging("sleep 100");
  BOOST_TEST(
      has(run_gnuplot(more_than_a_pipe_holds, std::chrono::milliseconds(50)).trouble, "hung"));
}

BOOST_AUTO_TEST_SUITE_END()
