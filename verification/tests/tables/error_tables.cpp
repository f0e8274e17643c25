#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <nlohmann/json.hpp>

#include "fdverify/error.hpp"
#include "order/table_order.hpp"
#include "readers/number.hpp"
#include "support/program.hpp"

BOOST_AUTO_TEST_SUITE(error_tables)

using namespace fdverify;
using testing::holds;

std::vector<TableSeries> read(const std::string& text, const TableOptions& options = {}) {
  return read_series(text, options, Sought::errors);
}

/// Every pair of levels in the series has this order.
void check_order(const TableSeries& series, double order, std::size_t levels = 3) {
  BOOST_TEST_REQUIRE(series.points.size() == levels);
  for (std::size_t i = 1; i < levels; ++i) {
    const SeriesPoint& a = series.points[i - 1];
    const SeriesPoint& b = series.points[i];
    BOOST_TEST(std::log(a.value / b.value) / std::log(a.spacing / b.spacing) == order,
               boost::test_tools::tolerance(1e-9));
  }
}

void check_refused(const std::string& text, const std::string& part,
                   const TableOptions& options = {}) {
  try {
    BOOST_ERROR("accepted as " << read(text, options).front().reading << ":\n" << text);
  } catch (const InputError& error) {
    BOOST_TEST(holds(error.what(), part), error.what() << " lacks " << part);
  }
}

BOOST_AUTO_TEST_CASE(numbers_as_printed_and_typeset) {
  for (const char* text : {"0.0625",
                           ".0625",
                           "+6.25e-2",
                           "6,25E-02",
                           "0.625D-01",
                           "0.625-001",
                           "6.25×10⁻²",
                           "6.25 x 10^-2",
                           "$6.25\\times 10^{-2}$",
                           "6.25\\cdot10^{-2}",
                           "6.25*10**-2",
                           "6.25(-2)",
                           "\\num{6.25e-2}",
                           "1/16",
                           "$\\frac{1}{16}$",
                           "2^-4",
                           "$2^{-4}$",
                           "2⁻⁴",
                           "**0.0625**",
                           "6.25e-2 (1.99)",
                           "0{,}0625",
                           "np.float64(0.0625)"}) {
    BOOST_TEST(parse_number(text).value_or(PrintedNumber{}).value == 0.0625, text);
  }
  for (const char* text : {"1,048,576", "1 048 576", "1.048.576", "1024x1024", "1024²", "2^20"}) {
    BOOST_TEST(parse_number(text).value_or(PrintedNumber{}).value == 1048576, text);
  }
  for (const char* text :
       {"", "-", "e5", "1e", "1e+", "10,", "1.2.3", "10 20", "2024-06-11", "L2", "0x", "1-2"}) {
    BOOST_TEST(!parse_number(text), text);
  }
  BOOST_TEST(parse_number("0.5771964-104")->value == 0.5771964e-104);
  BOOST_TEST(std::isnan(parse_number("********")->value));
  BOOST_TEST(std::isinf(parse_number("1e999")->value));
}

BOOST_AUTO_TEST_CASE(one_table_in_many_layouts) {
  for (const char* text : {
           "n,error\n10,0.16\n20,0.04\n40,0.01\n",
           "10 0.16\n20 0.04\n40 0.01",
           "N,error,order\n10,0.16,\n20,0.04,\n４０，０．０１,\n",
           "0.025\t0.01\n0.05\t0.04\n0.1\t0.16\n",
           "h;Fehler\n0,1;0,16\n0,05;0,04\n0,025;0,01\n;\n",
           "10 0,16\n20 0,04\n40 0,01\n",
           "\"n\",\"error\"\n\"10\",\"0,16\"\n\"20\",\"0,04\"\n\"40\",\"0,01\"\n",
           ",h,error\n0,0.1,0.16\n1,0.05,0.04\n2,0.025,0.01\n",
           "       h  error\n0  0.100   0.16\n1  0.050   0.04\n2  0.025   0.01\n",
           "Run 3 at t = 1.0, 20 steps\n\n  N   L2 error   order\n=====\n 10 0.16\n 20 0.04 2.0\n"
           " 40 0.01 2.0\n-----\nmean 2.0\n3 rows\n",
           "# n  largest error against the exact solution (2021-03-04)\n10 0.16\n20 0.04 # ok\n40 "
           "0.01\n",
           "| N | error | rate |\n|--:|:-:|---|\n| 10 | 0.16 | – |\n| 20 | 0.04 | 2.00 |\n| 40 | "
           "**0.01** | 2.00 |\n",
           "┌────┬──────┐\n│ N  │ err  │\n├────┼──────┤\n│ 10 │ 0.16 │\n│ 20 │ 0.04 │\n│ 40 │ 0.01 "
           "│\n└────┴──────┘\n",
           "\\begin{tabular}{rcc}\n\\toprule\n$h$ & $\\|u-u_h\\|_\\infty$ & EOC \\\\ \\midrule\n"
           "$1/10$ & $1.6\\times10^{-1}$ & -- \\\\\n$1/20$ & $4.0\\times10^{-2}$ & 2.00 \\\\\n"
           "\\hline $1/40$ & $1.0\\times10^{-2}$ & 2.00 \\\\\n\\bottomrule\n\\end{tabular}\n",
           "10  1.6 × 10⁻¹\n20  4.0 × 10⁻² (2.0)\n40  1.0 × 10⁻² (2.0)\n",
           "n, iterations, erreur, ordre, cpu\n10, 900, 1.6D-01, 0.000, 0.1\n20, 3500, 4.0D-02, "
           "2.000, 0.9\n"
           "40, 14000, 1.0D-02, 2.000, 7.5\n",
           "10 0.1 0.16 -\n20 0.05 0.04 4.0\n40 0.025 0.01 4.0\n",
           "N,error,h^2,O(h)\n10,0.16,0.01,0.1\n20,0.04,0.0025,0.05\n40,0.01,0.000625,0.025\n",
           "1/h error\n10 0.16\n20 0.04\n40 0.01\n",
           "N error\n17 0.16\n33 0.04\n65 0.01\n",
           "N h error\n16 0.063 0.16\n32 0.031 0.04\n64 0.016 0.01\n",
           "N error\n512 0.16\n1,024 0.04\n2,048 0.01\n",
           "N;error\n512;0,16\n1.024;0,04\n2.048;0,01\n",
           "mesh error\n8x8 0.16\n16x16 0.04\n32 x 32 0.01\n",
           "name,h,error\ncoarse,0.1,0.16\nmedium,0.05,0.04\nfine,0.025,0.01\n",
           "h dt error\n0.01 0.4 0.16\n0.01 0.2 0.04\n0.01 0.1 0.01\n",
           "N 10 20 40\nerror 0.16 0.04 0.01\norder 2.0 2.0\n",
           "n = 10, max error = 0.16\nn = 20, max error = 0.04, order = 2\nn = 40, max error = "
           "0.01, order = 2\n",
           "N error\n10 0.16\nN error\n20 0.04\nwarning: slow solver\n40 0.01\n",
           "N,error,log_N,log_E\n10,0.16,1,-0.796\n20,0.04,1.301,-1.398\n40,0.01,1.602,-2\n",
           "1.0e+01 1.6e−01\n2.0e+01 4.0e−02\n4.0e+01\u00a01.0e−02\n",
       }) {
    BOOST_TEST_CONTEXT(text) {
      std::vector<TableSeries> found;
      BOOST_CHECK_NO_THROW(found = read(text));
      BOOST_TEST(found.size() == 1U);
      if (found.size() == 1) check_order(found[0], 2);
    }
  }
}

BOOST_AUTO_TEST_CASE(several_series) {
  for (const char* text : {
           "N,A,B\n10,0.16,0.4\n20,0.04,0.2\n40,0.01,0.1\n",
           "N  L2 error  order  H1 error  order\n10 0.16 0.4\n20 0.04 2.0 0.2 1.0\n40 0.01 2.0 0.1 "
           "1.0\n",
           "n cells L2 H1\n0 10 0.16 - - 0.4 - -\n1 20 0.04 4.00 2.00 0.2 2.00 1.00\n2 40 0.01 "
           "4.00 2.00 0.1 2.00 1.00\n",
           "method,N,error\nA,10,0.16\nA,20,0.04\nA,40,0.01\nB,10,0.4\nB,20,0.2\nB,40,0.1\n",
           "method N error\nLax Wendroff 10 0.16\n20 0.04\n40 0.01\nupwind 10 0.4\n20 0.2\n40 "
           "0.1\n",
           "field N error\nu 10 0.16\ntotal 10 0.4\nu 20 0.04\ntotal 20 0.2\nu 40 0.01\ntotal 40 "
           "0.1\n",
           "N,p,error\n10,2,0.16\n10,1,0.4\n20,2,0.04\n20,1,0.2\n40,2,0.01\n40,1,0.1\n",
           "# A\n10 0.16\n20 0.04\n40 0.01\n\n# B\n10 0.4\n20 0.2\n40 0.1\n",
           "10 0.16\n20 0.04\n40 0.01\n\n10 0.4\n20 0.2\n40 0.1\n",
           "h L2\n0.1 0.16\n0.05 0.04\n0.025 0.01\n\ndt L2\n0.4 0.4\n0.2 0.2\n0.1 0.1\n",
           "& \\multicolumn{2}{c}{A} & \\multicolumn{2}{c}{B} \\\\\nN & error & rate & error & "
           "rate \\\\\n"
           "10 & 0.16 & & 0.4 & \\\\\n20 & 0.04 & 2 & 0.2 & 1 \\\\\n40 & 0.01 & 2 & 0.1 & 1 \\\\\n",
       }) {
    BOOST_TEST_CONTEXT(text) {
      std::vector<TableSeries> found;
      BOOST_CHECK_NO_THROW(found = read(text, {.dimension = 1}));
      BOOST_TEST(found.size() == 2U);
      if (found.size() != 2) continue;
      check_order(found[0], 2);
      check_order(found[1], 1);
      BOOST_TEST(found[0].name != found[1].name);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_doubt_names_the_option_that_settles_it) {
  const std::string cells = "cycle cells dofs L2\n0 16 25 0.16\n1 64 81 0.04\n2 256 289 0.01\n";
  check_refused(cells, "--dim");
  check_order(read(cells, {.dimension = 2}).at(0), 2);
  check_order(read(cells, {.x = "DoFs", .dimension = 2}).at(0), 2);
  check_refused(cells, "did you mean 'cells'", {.x = "cels"});

  const std::string bare =
      "l2\nrho\nerror EOC\n8.1e-3 -\n9.0e-4 2.00\n1.0e-4 2.00\n\nmean 2.00\n-----\n"
      "linf\nrho\nerror EOC\n9.0e-2 -\n3.0e-2 1.00\n1.0e-2 1.00\n\nmean 1.00\n";
  check_refused(bare, "--ratio");
  const std::vector<TableSeries> found = read(bare, {.ratio = 3});
  BOOST_TEST_REQUIRE(found.size() == 2U);
  BOOST_TEST(found[1].name == "linf rho");
  check_order(found[0], 2);
  check_order(found[1], 1);
  check_order(read("0,01\n0,04\n0,16\n", {.ratio = 0.5}).at(0), 2);

  check_refused("0.16 10\n0.04 20\n0.01 40\n", "--x");
  check_refused("level error\n1 0.16\n2 0.04\n3 0.01\n", "--ratio");
  check_refused("1 0.16\n2 0.04\n4 0.01\n", "--x-kind");
  check_order(read("1 0.16\n2 0.04\n4 0.01\n", {.x_is_count = true}).at(0), 2);
  check_refused("N error\n10 0.16\n20 0.04\n20 0.05\n40 0.01\n", "--by");
  check_refused("N error\n10 0.16 0.3\n20 0.04 0.5\n40 0.01 0.9\n", "the header has 2 names");
  check_refused("10 1,600\n20 1,400\n40 1,100\n", "may be 1.6 or 1600");
}

BOOST_AUTO_TEST_CASE(a_bad_row_is_never_lost) {
  const std::string good = "N error\n10 0.16\n20 0.04\n40 0.01\n";
  const auto verdict = [](const std::string& text) {
    return to_string(judge_series(read(text).at(0), {.order = 2}).verdict);
  };
  BOOST_TEST(verdict(good) == "pass");
  for (const char* last : {"80 NaN", "80 ********", "80 diverged at step 5", "80 -inf"}) {
    BOOST_TEST(verdict(good + last) == "fail", last);
  }
  for (const char* last : {"80", "80 -"}) BOOST_TEST(verdict(good + last) == "inconclusive", last);
  check_refused(good + "80 0.OO25", "line 5");
  check_refused(good + "8O 0.0025", "line 5");
  check_refused("N,error\nca. 80,0.3\n40,0.01\n20,0.04\n10,0.16\n", "line 2");
  check_refused("N error\n800 0.16\n1.600 0.04\n3.200 0.01\n", "not a whole number");
  for (const char* stuck : {"0.3127", "inf", "2.5e+30"}) {
    BOOST_TEST(read(fmt::format("N a b\n10 0.16 {0}\n20 0.04 {0}\n40 0.01 {0}\n", stuck)).size() ==
               2U);
  }
  // Read as spacings, these would converge.
  BOOST_TEST(verdict("10 0.01\n20 0.04\n40 0.16\n") == "fail");
}

BOOST_AUTO_TEST_CASE(few_decimals_are_round_off) {
  // 0.03/n^2 to six decimals: the last pair alone would give order 2.32.
  const CaseResult result = judge_series(read("N error\n5 0.001200\n10 0.000300\n20 0.000075\n40 "
                                              "0.000019\n80 0.000005\n160 0.000001\n320 0.000000\n")
                                             .at(0),
                                         {.order = 2});
  BOOST_TEST(result.passed(), result);
}

BOOST_AUTO_TEST_CASE(the_command) {
  const testing::Scratch scratch;
  scratch.write("errors.csv",
                "dt,L2 error,cpu\r\n0.4,0.16,1.5\r\n0.2,0.04,3.1\r\n0.1,0.01,6.0\r\n");
  const testing::Ran text = scratch.run({"order", "errors.csv", "--expect", "2"});
  BOOST_TEST(text.code == 0);
  BOOST_TEST(holds(text.out, "'L2 error' against dt = 'dt'"), text.out);
  BOOST_TEST(holds(text.out, "not used: 'cpu'"), text.out);

  const testing::Ran piped =
      scratch.shell("iconv -t UTF-16 errors.csv | fdverify order - --expect 3 --json");
  BOOST_TEST(piped.code == 1);
  const nlohmann::json only = nlohmann::json::parse(piped.out)["cases"].at(0);
  BOOST_TEST(only["verdict"] == "fail");
  BOOST_TEST(only["order"].get<double>() == 2, boost::test_tools::tolerance(1e-12));
  BOOST_TEST(only["levels"][2]["errors"]["l2"].get<double>() == 0.01);

  BOOST_TEST(scratch.run({"order", "errors.csv", "--expect", "1", "--at-least"}).code == 0);
  BOOST_TEST(scratch.run({"order", "missing.csv"}).code == 2);
  BOOST_TEST(scratch.run({"order", "errors.csv", "--y", "H1"}).code == 2);
}

BOOST_AUTO_TEST_SUITE_END()
