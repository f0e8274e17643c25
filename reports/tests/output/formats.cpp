#include "formats.hpp"

#include <cmath>

#include "page.hpp"
#include "progress.hpp"
#include "support/scratch.hpp"
#include "terminal.hpp"
#include "unicode.hpp"

BOOST_FIXTURE_TEST_SUITE(formats, fdverify::reports::testing::Scratch)

using namespace fdverify::reports;
using testing::has;
using testing::hostile_text;

void add_section(Report& report, const Section& section) {
  report.sections.push_back(section);
  report.overview.columns = {"case"};
  report.overview.rows.push_back({{section.name}});
}

Report one_of_each() {
  Report report{.status = Status::error};
  add_section(report, {.name = "good", .status = Status::pass});
  add_section(report, {.name = "unclear", .status = Status::inconclusive});
  add_section(report, {.name = "wrong",
                       .file = "/repo/cases/a,b.toml",
                       .status = Status::fail,
                       .message = "100% off",
                       .findings = {{"cause", "time"}}});
  add_section(report, {.name = "broken",
                       .file = "/repo/rod.toml",
                       .line = 7,
                       .status = Status::error,
                       .message = "/repo/rod.toml:7:22: unknown name"});
  return report;
}

Report hostile_report() {
  const std::string& text = hostile_text;
  Report report{.status = Status::fail};
  add_section(
      report,
      {.name = text,
       .title = text,
       .group = text,
       .file = text,
       .tags = {text},
       .status = Status::fail,
       .message = text,
       .facts = {{text, text}},
       .table = {.columns = {text, "error"},
                 .rows = {{{"[1]"}, {"2.5e-04", true}}, {{"(a) * ν ≤ ½ é Ж 😀"}, {"inf", true}}}},
       .findings = {{text, text, Status::fail}, {"long", std::string(300'000, 'x')}},
       .reproduce = text});
  return report;
}

BOOST_AUTO_TEST_CASE(columns_line_up_by_their_width_on_screen) {
  const Table table{.columns = {"case", "n"},
                    .rows = {{{"热传导"}, {"10", true}}, {{"rod"}, {"1280", true}}}};
  BOOST_TEST(to_text(table) ==
             "  case       n\n"
             "  热传导    10\n"
             "  rod     1280\n");
}

BOOST_AUTO_TEST_CASE(text_is_cut_and_wrapped_between_characters) {
  BOOST_TEST(clipped("热传导方程", 6) == "热传…");
  BOOST_TEST(wrapped("a heated rod", 8) == (std::vector<std::string>{"a heated", "rod"}));
  BOOST_TEST(wrapped("热传导", 4) == (std::vector<std::string>{"热传", "导"}));
  BOOST_TEST(printable("a\xe7z\x1b") == "a\uFFFDz\uFFFD");
}

BOOST_AUTO_TEST_CASE(only_colour_puts_escapes_on_a_terminal) {
  const Report report = hostile_report();
  BOOST_TEST(!has(to_text(report.sections[0]) + summary_text(report), "\x1b"));
  BOOST_TEST(has(to_text(report.sections[0], {.colour = true}), "\x1b[1;31mFAIL\x1b[0m"));
}

BOOST_AUTO_TEST_CASE(a_terminal_wraps_a_finding_but_not_its_log) {
  const Section section{.findings = {{"cause", "it died at once\n  a  long line of its log"}}};
  BOOST_TEST(to_text(section, {.width = 20, .wrap = true})
                 .ends_with("\n  cause: it died\n    at once\n      a  long line of its log\n"));
}

BOOST_AUTO_TEST_CASE(the_summary_of_a_large_suite_fits_a_screen) {
  Report report{.status = Status::fail};
  for (int i = 0; i < 300; ++i) {
    add_section(report, {.name = "case-" + std::to_string(i),
                         .status = i < 200 ? Status::pass : Status::fail,
                         .message = std::string(200, 'm') + "\nmore"});
  }
  const std::vector<std::string> lines = lines_of(summary_text(report, {.width = 80}));
  BOOST_TEST(lines.size() <= 20U);
  for (const std::string& line : lines) BOOST_TEST(display_width(line) <= 80U);
  BOOST_TEST(lines.at(1).starts_with("FAIL  case-200"));
  BOOST_TEST(lines.back() == "FAIL  200 of 300 cases passed, 100 failed");
}

BOOST_AUTO_TEST_CASE(progress_tells_the_time_left) {
  BOOST_TEST(progress_line("run", 0.25, 30) == "run [#####---------------]  25%  1 min 30 s left");
  BOOST_TEST(progress_line("run", 1.5, 30).ends_with(" 99%  30 s so far"));
  BOOST_TEST(progress_line("run", std::nan(""), 7200).ends_with("  0%  2 h 0 min so far"));
}

BOOST_AUTO_TEST_CASE(csv_defuses_formulas_but_not_numbers) {
  const Table table{.columns = {"case", "order"},
                    .rows = {{{"=1+1"}, {"-2", true}}, {{" @a,\"b\"\nc"}, {}}, {{"a-b"}, {}}}};
  BOOST_TEST(to_csv(table) == "case,order\n'=1+1,-2\n\"' @a,\"\"b\"\" c\",\na-b,\n");
}

BOOST_AUTO_TEST_CASE(markdown_keeps_cells_and_markup_apart) {
  const Table table{.columns = {"a", "b"}, .rows = {{{"x|<i>*y*\n`z`"}, {"1", true}}}};
  BOOST_TEST(to_markdown(table) == "| a | b |\n|---|--:|\n| x\\|&lt;i>\\*y\\* \\`z\\` | 1 |\n");
}

BOOST_AUTO_TEST_CASE(junit_is_well_formed_whatever_the_text) {
  write_file(root / "junit.xml", to_junit(hostile_report()));
  BOOST_TEST(succeeds("xmllint --xpath 'string(//testcase/@name)' junit.xml > name"));
  BOOST_TEST(read_back(root / "name").starts_with(one_line(hostile_text)));
}

BOOST_AUTO_TEST_CASE(junit_shows_only_a_pass_as_green) {
  write_file(root / "junit.xml", to_junit(one_of_each()));
  BOOST_TEST(succeeds(
      "xmllint --xpath 'concat(count(//failure), //testsuite/@failures, count(//error), "
      "//testsuite/@errors, //testcase[not(failure or error)]/@name)' junit.xml > counts"));
  BOOST_TEST(read_back(root / "counts").starts_with("2211good"));
}

BOOST_AUTO_TEST_CASE(latex_compiles_whatever_the_text) {
  const std::string latex = to_latex(hostile_report());
  BOOST_TEST(has(latex, "\\toprule"));
  BOOST_TEST(has(latex, "$2.5\\times10^{-4}$"));
  BOOST_TEST(!has(latex, "\\input"));
  write_file(root / "results.tex", latex);
  BOOST_TEST(succeeds("pdflatex -draftmode -halt-on-error results.tex </dev/null >log 2>&1"),
             read_back(root / "log"));
}

BOOST_AUTO_TEST_CASE(workflow_commands_are_defused_even_if_they_come_byte_by_byte) {
  CommandDefuser defuse(false);
  std::string text;
  for (const char c : std::string("::a::\n \t::b\r\u00a0::c\nstd::d ###[e] #[f]"))
    text += defuse({&c, 1});
  BOOST_TEST(text == ": :a::\n \t: :b\r\u00a0: :c\nstd::d ### [e] #[f]");
}

BOOST_AUTO_TEST_CASE(annotations_point_at_files_in_the_workspace) {
  BOOST_TEST(github_annotations(one_of_each(), "/repo") ==
             "::error file=rod.toml,line=7,title=ERROR broken::/repo/rod.toml:7:22: unknown name\n"
             "::error file=cases/a%2Cb.toml,line=1,title=FAIL wrong::100%25 off%0Acause: time\n"
             "::error title=INCONCLUSIVE unclear::\n");
  BOOST_TEST(lines_of(github_annotations(hostile_report(), "/repo")).size() == 1U);
}

BOOST_AUTO_TEST_CASE(the_step_summary_stays_under_a_mebibyte) {
  Report report{.status = Status::fail};
  for (int i = 0; i < 300; ++i) {
    add_section(report, {.name = "a", .status = Status::fail, .message = std::string(5000, 'm')});
  }
  const std::string summary = github_summary(report);
  BOOST_TEST(summary.size() < 1U << 20U);
  BOOST_TEST(has(summary, "300 failed"));
  BOOST_TEST(has(summary, "see results.md"));
}

BOOST_AUTO_TEST_CASE(the_page_puts_the_worst_first) {
  const std::string page = to_html(one_of_each());
  BOOST_TEST(page.find("case-broken") < page.find("case-wrong"));
  BOOST_TEST(page.find("case-wrong") < page.find("case-unclear"));
  BOOST_TEST(page.find("case-unclear") < page.find("case-good"));
}

BOOST_AUTO_TEST_CASE(no_text_adds_an_element_to_the_page) {
  const Picture picture{hostile_text, embedded_url("<svg><text>\"</text></svg>"), hostile_text};
  const std::string page = to_html(hostile_report(), {.pictures = {{picture}},
                                                      .comparisons = {{hostile_text, {picture}}},
                                                      .notes = {hostile_text}});
  BOOST_TEST(page.find("</script>") == page.rfind("</script>"));
  BOOST_TEST(!has(page, "<img src=x"));
  BOOST_TEST(!has(page, "\"a\""));
  BOOST_TEST(has(page, "热传导"));
}

BOOST_AUTO_TEST_CASE(pictures_past_the_budget_are_linked_and_failures_come_first) {
  PageExtras extras{.picture_bytes = 1};
  for (const std::string name : {"good", "unclear", "wrong", "broken"}) {
    extras.pictures.push_back({{name, embedded_url("<svg>" + name + "</svg>"), name + ".svg"}});
  }
  const std::string page = to_html(one_of_each(), extras);
  BOOST_TEST(page.find("<img") == page.rfind("<img"));
  BOOST_TEST(has(page, "<img alt=\"broken\""));
  BOOST_TEST(has(page, "href=\"good.svg\""));
}

BOOST_AUTO_TEST_SUITE_END()
