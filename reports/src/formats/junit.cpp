#include <fmt/core.h>

#include "formats.hpp"
#include "terminal.hpp"
#include "unicode.hpp"

namespace fdverify::reports {
namespace {

std::string junit_case(const Section& section) {
  std::string xml = fmt::format(
      "    <testcase classname=\"{}\" name=\"{}\" time=\"{:.3f}\">\n",
      markup_text(one_line(section.group.empty() ? "fdverify" : "fdverify." + section.group)),
      markup_text(one_line(section.name)), section.seconds);
  if (section.status != Status::pass) {
    xml += fmt::format("      <{0} type=\"{1}\" message=\"{2}\">{3}</{0}>\n",
                       section.status == Status::error ? "error" : "failure",
                       to_string(section.status),
                       markup_text(one_line(section.message.substr(0, section.message.find('\n')))),
                       markup_text(explanation(section)));
  }
  return xml + fmt::format("      <system-out>{}</system-out>\n    </testcase>\n",
                           markup_text(to_text(section)));
}

}  // namespace

std::string to_junit(const Report& report) {
  double seconds = 0;
  std::string cases;
  for (const Section& section : report.sections) {
    seconds += section.seconds;
    cases += junit_case(section);
  }
  const std::string totals = fmt::format(
      R"(name="fdverify" tests="{}" failures="{}" errors="{}" time="{:.3f}")",
      report.sections.size(), count(report, Status::fail) + count(report, Status::inconclusive),
      count(report, Status::error), seconds);
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<testsuites {0}>\n  <testsuite {0} skipped=\"0\">\n{1}  </testsuite>\n</testsuites>\n",
      totals, cases);
}

}  // namespace fdverify::reports
