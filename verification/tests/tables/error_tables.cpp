#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <nlohmann/json.hpp>

#include "order/table_order.hpp"
#include "readers/number.hpp"
#include "reading.hpp"

BOOST_AUTO_TEST_SUITE(error_tables)

using namespace fdverify;
using namespace fdverify::testing;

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
  for (
      const char* text : {
          "n,error\n10,0.16\n20,0.04\n40,0.01\n",
          "10 0.16\n20 0.04\n40 0.01",
          "N,error,order\n10,0.16,\n20,0.04,\n４０，０．０１,\n",
          "0.025\t0.01\n0.05\t0.04\n0.1\t0.16\n",
          "h;Fehler\n0,1;0,16\n0,05;0,04\n0,025;0,01\n;\n",
          "10 0,16\n20 0,04\n40 0,01\n",
          "\"n\",\"error\"\n\"10\",\"0,16\"\n\"20\",\"0,04\"\n\"40\",\"0,01\"\n",
          ",h,error\n0,0.1,0.16\n1,0.05,0.04\n2,0.025,0.01\n",
          "       h  error\n0  0.100   0.16\n1  0.050   0.04\n2  0.025   0.01\n",
          ("Run 3 at t = 1.0, 20 steps\n\n  N   L2 error   order\n=====\n 10 0.16\n 20 0.04 2.0\n"
           " 40 0.01 2.0\n-----\nmean 2.0\n3 rows\n"),
          ("# n  largest error against the exact solution (2021-03-04)\n10 0.16\n20 0.04 # ok\n40 "
           "0.01\n"),
          ("| N | error | rate |\n|--:|:-:|---|\n| 10 | 0.16 | – |\n| 20 | 0.04 | 2.00 |\n| 40 | "
           "**0.01** | 2.00 |\n"),
          ("┌────┬──────┐\n│ N  │ err  │\n├────┼──────┤\n│ 10 │ 0.16 │\n│ 20 │ 0.04 │\n│ 40 │ 0.01 "
           "│\n└────┴──────┘\n"),
          ("\\begin{tabular}{rcc}\n\\toprule\n$h$ & $\\|u-u_h\\|_\\infty$ & EOC \\\\ \\midrule\n"
           "$1/10$ & $1.6\\times10^{-1}$ & -- \\\\\n$1/20$ & $4.0\\times10^{-2}$ & 2.00 \\\\\n"
           "\\hline $1/40$ & $1.0\\times10^{-2}$ & 2.00 \\\\\n\\bottomrule\n\\end{tabular}\n"),
          "10  1.6 × 10⁻¹\n20  4.0 × 10⁻² (2.0)\n40  1.0 × 10⁻² (2.0)\n",
          ("n, iterations, erreur, ordre, cpu\n10, 900, 1.6D-01, 0.000, 0.1\n20, 3500, 4.0D-02, "
           "2.000, 0.9\n"
           "40, 14000, 1.0D-02, 2.000, 7.5\n"),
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
          ("n = 10, max error = 0.16\nn = 20, max error = 0.04, order = 2\nn = 40, max error = "
           "0.01, order = 2\n"),
          "N error\n10 0.16\nN error\n20 0.04\nwarning: slow solver\n40 0.01\n",
          "N,error,log_N,log_E\n10,0.16,1,-0.796\n20,0.04,1.301,-1.398\n40,0.01,1.602,-2\n",
          "1.0e+01 1.6e−01\n2.0e+01 4.0e−02\n4.0e+01\u00a01.0e−02\n",
          "```json\n[[10, 0.16], [20, 0.04], [40, 0.01]]\n```\n",
          "VARIABLES = \"h\" \"err\"\nZONE T=\"a\"\n0.1 0.16\n0.05 0.04\n0.025 0.01\n",
          "n error\n3 0.16\n4 0.09\n5 0.0576\n",
          "3 0.16\n4 0.09\n5 0.0576\n",
          "mesh size [mm],error\n8,0.16\n4,0.04\n2,0.01\n",
          "N,N^(-1/2),error\n100,0.1,0.16\n400,0.05,0.04\n1600,0.025,0.01\n",
          "N error\n1k 0.16\n2k 0.04\n4k 0.01\n",
          "N error order\n16 0.16 -\n64 0.01 2.00\n256 0.000625 2.00\n",
          "   1.0e+03 *\n\n  0.0700  0.00016\n  0.1400  0.00004\n  0.2800  0.00001\n",
          "array([[10, 0.16],\n       [20, 0.04],\n       [40, 0.01]])\n",
          "(10, 0.16)\n(20, 0.04)\n(40, 0.01)\n",
          "errors = [0.16, 0.04, 0.01]\nh = [0.1, 0.05, 0.025]\n",
          "case,N,error\n2nd order,10,0.16\n2nd order,20,0.04\n2nd order,40,0.01\n",
          "case,N,error\n\"a=1, b=2\",10,0.16\n\"a=1, b=2\",20,0.04\n\"a=1, b=2\",40,0.01\n",
          "       h  L2 error\n7  0.100      0.16\n2  0.050      0.04\n4  0.025      0.01\n",
          "    error\nN        \n10   0.16\n20   0.04\n40   0.01\n",
          ("  N  time of solve  error\n 10                  0.16\n 20            0.5   0.04\n"
           " 40            2.1   0.01\n"),
          ("nu = 0.1\nN = 10\n  cpu: 1\n  error: 0.16\nN = 20\n  cpu: 3\n  error: 0.04\nN = 40\n"
           "  cpu: 9\n  error: 0.01\n"),
          "error = 0.16\nh = 0.1\nerror = 0.04\nh = 0.05\nerror = 0.01\nh = 0.025\n",
          ("N=10 error=0.1601\nN=20 error=0.04001\nN=40 error=0.01\n\nN error\n10 0.16\n20 0.04\n"
           "40 0.01\n"),
          R"([{"h": 0.1, "errors": {"l2": 0.16}, "order": NaN}, {"errors": {"l2": 0.04}, "h": 0.05},
               {"h": 0.025, "errors": {"l2": 0.01}, "order": 2}])",
          R"({"name": "a", "n": [10, 20, 40], "error": [0.16, 0.04, 0.01], "rate": [2, 2]})",
          R"({"h": {"0": 0.1, "1": 0.05, "2": 0.025}, "error": {"0": 0.16, "1": 0.04, "2": 0.01}})",
          R"({"columns": ["n", "e"], "index": [0, 1, 2], "data": [[10, 0.16], [20, 0.04], [40, 0.01]]})",
          R"({"t": 1, "study": {"10": {"l2": 0.16}, "20": {"l2": 0.04}, "40": {"l2": 0.01}}})",
          "{\"n\": 10, \"l2\": 0.16}\n{\"n\": 20, \"l2\": 0.04}\n{\"n\": 40, \"l2\": 0.01}\n",
      }) {
    BOOST_TEST_CONTEXT(text) {
      std::vector<TableSeries> found;
      BOOST_CHECK_NO_THROW(found = read_errors(text));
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
           "n=10 e=0.16\nn=20 e=0.04\nn=40 e=0.01\ndt=0.4 e=0.4\ndt=0.2 e=0.2\ndt=0.1 e=0.1\n",
           "N L1 Lmax;\n10 0.16 0.4;\n20 0.04 0.2;\n40 0.01 0.1;\n",
           "# Nx1 Ncycle u_L1 p_L1\n010 007 0.16 0.4\n020 014 0.04 0.2\n040 028 0.01 0.1\n",
           "    n    eu   ep    q\n0  10  0.16  0.4  NaN\n1  20  0.04  0.2  1.0\n"
           "2  40  0.01  0.1  1.0\n",
           "scheme=a n=10 e=0.16\nscheme=b n=10 e=0.4\nscheme=a n=20 e=0.04\nscheme=b n=20 e=0.2\n"
           "scheme=a n=40 e=0.01\nscheme=b n=40 e=0.1\n",
           R"({"a": {"n": [10, 20, 40], "l2": [0.16, 0.04, 0.01]},
               "b": {"n": [10, 20, 40], "l2": [0.4, 0.2, 0.1]}})",
       }) {
    BOOST_TEST_CONTEXT(text) {
      std::vector<TableSeries> found;
      BOOST_CHECK_NO_THROW(found = read_errors(text, {.dimension = 1}));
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
  check_order(read_errors(cells, {.dimension = 2}).at(0), 2);
  check_order(read_errors(cells, {.x = "DoFs", .dimension = 2}).at(0), 2);
  check_refused(cells, "did you mean 'cells'", {.x = "cels"});

  const std::string bare =
      "l2\nrho\nerror EOC\n8.1e-3 -\n9.0e-4 2.00\n1.0e-4 2.00\n\nmean 2.00\n-----\n"
      "linf\nrho\nerror EOC\n9.0e-2 -\n3.0e-2 1.00\n1.0e-2 1.00\n\nmean 1.00\n";
  check_refused(bare, "--ratio");
  const std::vector<TableSeries> found = read_errors(bare, {.ratio = 3});
  BOOST_TEST_REQUIRE(found.size() == 2U);
  BOOST_TEST(found[1].name == "linf rho");
  check_order(found[0], 2);
  check_order(found[1], 1);
  check_order(read_errors("0,01\n0,04\n0,16\n", {.ratio = 0.5}).at(0), 2);

  check_refused("0.16 10\n0.04 20\n0.01 40\n", "--x");
  check_refused("level error\n1 0.16\n2 0.04\n3 0.01\n", "--ratio");
  check_refused("1 0.16\n2 0.04\n4 0.01\n", "--x-kind");
  check_order(read_errors("1 0.16\n2 0.04\n4 0.01\n", {.x_is_count = true}).at(0), 2);
  check_refused("N error\n10 0.16\n20 0.04\n20 0.05\n40 0.01\n", "--by");
  check_refused("N error\n10 0.16 0.3\n20 0.04 0.5\n40 0.01 0.9\n", "the header has 2 names");
  check_refused("N,L1,L2,H1\n10,0.16,0.3\n20,0.04,0.2\n40,0.01,0.1\n", "the header has 4 names");
  check_refused("10 1,600\n20 1,400\n40 1,100\n", "may be 1.6 or 1600");

  check_refused("resolution error\n80 0.16\n40 0.04\n20 0.01\n", "only in its sign");
  check_refused("n error\n3 0.16\n4 0.04\n5 0.01\n", "--ratio");
  const std::string squares = "N error\n25 0.16\n81 0.04\n289 0.01\n";
  check_refused(squares, "all squares");
  check_order(read_errors(squares, {.dimension = 2}).at(0), 2);
  check_refused("N error\n27 0.16\n216 0.04\n1728 0.01\n", "all cubes");
  check_refused("N error rate\n32 0.16 -\n128 0.04 2.0\n512 0.01 2.0\n", "2 times ours");
}

BOOST_AUTO_TEST_CASE(what_is_not_used_is_named) {
  const std::string errors = "N L2\n10 0.16\n20 0.04\n40 0.01\n";
  for (const char* timings : {
           "N assemble solve\n10 0.1 0.2\n20 0.4 0.9\n40 1.7 4.1\n",
           "N seconds\n10 0.1\n20 0.4\n40 1.7\n",
           "ranks seconds\n1 8.1\n2 4.2\n4 2.2\n",
           "Timings (s)\n10 0.1\n20 0.4\n40 1.7\n",
           "threads assemble\n2 8.1\n4 4.2\n8 2.2\n",
           "Timings\nsetup 0.5\nsolve 1.5\noutput 0.1\n",
           ("| section | calls | wall |\n| setup | 3 | 0.5 |\n| solve | 3 | 1.5 |\n| a | 1 | 0.1 "
            "|\n"
            "| b | 1 | 0.2 |\n"),
       }) {
    for (const std::string& text : {errors + '\n' + timings, timings + ('\n' + errors)}) {
      BOOST_TEST_CONTEXT(text) {
        const std::vector<TableSeries> found = read_errors(text);
        BOOST_TEST_REQUIRE(found.size() == 1U);
        check_order(found[0], 2);
        BOOST_TEST(holds(found[0].warnings.at(0), "is not used"));
      }
    }
  }
  check_refused("N u\n10 0.16\n20 0.04\n40 0.01\n\ncells v\n10 0.4\n40 0.2\n160 0.1\n", "--dim");
  BOOST_TEST(read_errors(errors + "\nN v\n10 0.1\n20 40\n40 1e9\n").size() == 2U);
  BOOST_TEST(read_errors("N u v\n10 0.4 0.16\n20 0.2 0.04\n40 0.1 0.01\n").size() == 2U);
  check_refused(errors + "\ncells H1\n10 0.4\n40 0.2\n160 0.1\n", "--dim");
  BOOST_TEST(holds(read_errors("N,L2,H1,host\n10,0.16,,a\n20,0.04,,b\n40,0.01,,c\n")[0].reading,
                   "not used: 'H1', 'host'"));
  check_refused("N,L2,H1\n10,0.16,0.4?\n20,0.04,0.2?\n40,0.01,0.1?\n", "'0.4?' in 'H1'");
}

BOOST_AUTO_TEST_CASE(a_title_is_no_part_of_a_name) {
  const std::string rows = "10 0.16 - 0.4 -\n20 0.04 2.0 0.2 1.0\n40 0.01 2.0 0.1 1.0\n";
  BOOST_TEST(read_errors("Heat equation\nN L2 rate H1 rate\n" + rows).at(1).name == "H1");
  BOOST_TEST(read_errors("u p\nN err rate err rate\n" + rows).at(1).name == "p err");
}

BOOST_AUTO_TEST_CASE(printed_orders_are_compared) {
  const auto warnings = [](const char* second, const char* third) {
    return read_errors(
               fmt::format("h e rate\n0.9 0.81 -\n0.3 0.09 {}\n0.1 0.01 {}\n", second, third))
        .at(0)
        .warnings;
  };
  BOOST_TEST(warnings("2.00", "2.00").empty());
  BOOST_TEST(warnings("9.00", "9.00").empty());
  BOOST_TEST(holds(warnings("3.17", "3.17").at(0), "orders printed in 'rate'"));  // log2 of 9
}

BOOST_AUTO_TEST_CASE(what_is_damaged_or_too_large_is_refused) {
  check_refused(R"([{"n": 10, "e": 0.16}, {"n": 20, "e": 0.04}, {"n": 4)", "not valid JSON");
  check_refused(R"({"n": [10, 20, 40, 80], "error": [0.16, 0.04, 0.01]})", "has 3 values");
  check_refused(std::string(100'000, '['), "more than 32");
  check_refused("Columns 1 through 2\n10 0.16\n20 0.04\nColumn 3\n0.4\n0.2\n", "in parts");
  std::string wide;
  std::string many = "case,n,e\n";
  for (int i = 0; i < 2'100; ++i) {
    wide += "1 ";
    many += fmt::format("c{0},10,0.4\nc{0},20,0.1\n", i);
  }
  check_refused(wide, "more than 200 columns");
  check_refused(many, "more than 2000 series");
}

BOOST_AUTO_TEST_CASE(a_bad_row_is_never_lost) {
  const std::string good = "N error\n10 0.16\n20 0.04\n40 0.01\n";
  const auto verdict = [](const std::string& text) {
    return to_string(judge_series(read_errors(text).at(0), {.order = 2}).verdict);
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
    BOOST_TEST(
        read_errors(fmt::format("N a b\n10 0.16 {0}\n20 0.04 {0}\n40 0.01 {0}\n", stuck)).size() ==
        2U);
  }
  // Read as spacings, these would converge.
  check_refused("10 0.01\n20 0.04\n40 0.16\n", "--x-kind");
  BOOST_TEST(verdict("N error\n10 0.01\n20 0.04\n40 0.16\n") == "fail");
  BOOST_TEST(verdict("10 0.01\n20 4e3\n40 1e19\n") == "fail");
}

BOOST_AUTO_TEST_CASE(few_decimals_are_round_off) {
  // 0.03/n^2 to six decimals: the last pair alone would give order 2.32.
  const CaseResult result =
      judge_series(read_errors("N error\n5 0.001200\n10 0.000300\n20 0.000075\n40 "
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
