#include "page.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "files.hpp"
#include "page/assets.hpp"
#include "page/embed.hpp"
#include "unicode.hpp"

namespace fdverify::reports {
namespace {

/// With no more cases than this, those that passed start open too.
constexpr std::size_t few_cases = 4;

std::string html_verdict(Status status) {
  return fmt::format(R"(<span class="verdict {}">{}</span>)", to_string(status), headline(status));
}

/// Lines after the first are a log or a caret diagnostic, and keep their shape.
std::string html_later_lines(const std::string& text) {
  const std::size_t end = text.find('\n');
  return end == std::string::npos ? "" : "<pre>" + markup_text(text.substr(end + 1)) + "</pre>";
}

std::string html_first_line(const std::string& text) {
  return markup_text(text.substr(0, text.find('\n')));
}

std::string html_table(const Table& table) {
  if (table.rows.empty()) return {};
  const auto cell = [&](const char* tag, std::size_t column, const std::string& text) {
    return fmt::format("<{0}{1}>{2}</{0}>", tag,
                       is_numeric_column(table, column) ? "" : R"( class="text")",
                       markup_text(text));
  };
  std::string html = R"(<div class="table"><table><tr>)";
  for (std::size_t k = 0; k < table.columns.size(); ++k) html += cell("th", k, table.columns[k]);
  for (const std::vector<Cell>& row : table.rows) {
    html += "</tr>\n<tr>";
    for (std::size_t k = 0; k < row.size(); ++k) html += cell("td", k, row[k].text);
  }
  return html + "</tr></table></div>\n";
}

std::string html_findings(const std::vector<Remark>& findings) {
  std::string html;
  for (const Remark& finding : findings) {
    std::string text;
    for (const std::string& line : lines_of(finding.text)) {
      text += (text.empty() ? "" : "<br>") + markup_text(line);
    }
    html += fmt::format("<dt>{}</dt><dd>{}{}</dd>\n", markup_text(finding.label),
                        finding.status ? html_verdict(*finding.status) + ' ' : "", text);
  }
  return html.empty() ? html : "<dl>" + html + "</dl>\n";
}

std::string html_facts(const Section& section) {
  std::vector<Remark> facts = section.facts;
  if (!section.reproduce.empty()) facts.push_back({"reproduce", section.reproduce});
  std::string html;
  for (const Remark& fact : facts) {
    html += fmt::format("<dt>{}</dt><dd><code>{}</code></dd>\n", markup_text(fact.label),
                        markup_text(fact.text));
  }
  if (!section.tags.empty()) {
    html += "<dt>tags</dt><dd>";
    for (const std::string& tag : section.tags) {
      html += (&tag == &section.tags.front() ? "" : ", ") + markup_text(tag);
    }
    html += "</dd>\n";
  }
  return html.empty() ? html : "<dl>" + html + "</dl>\n";
}

/// What the page has embedded so far.
struct Embedded {
  std::size_t room = 0;  ///< bytes left
  std::size_t count = 0;
};

/// A browser decodes every picture before it is done loading, even those in a closed entry. Later
/// ones stand in <noscript>, which it skips, until the page's script brings them out.
std::string html_pictures(const std::vector<Picture>& pictures, Embedded& embedded) {
  constexpr std::size_t decoded_at_once = 60;
  const bool deferred = embedded.count >= decoded_at_once;
  embedded.count += pictures.size();
  std::size_t& room = embedded.room;
  std::string html;
  for (const Picture& picture : pictures) {
    const std::string url = room == 0 ? "" : picture.url;
    room -= std::min(room, url.size());
    const std::string description = markup_text(picture.description);
    std::filesystem::path file = picture.file;
    const auto link = [&](const std::string& words) {
      return fmt::format(R"(<a href="{}">{}</a>)", url_of(file.string()), words);
    };
    html += "<figure>";
    if (!url.empty()) html += fmt::format(R"(<img alt="{}" src="{}">)", description, url);
    html += R"(<figcaption class="files">)" +
            link(url.empty() ? description : markup_text(file.filename().string()));
    file.replace_extension(".dat");
    html += " · " + link("data");
    file.replace_extension(".gp");
    html += " · " + link("script") + "</figcaption></figure>\n";
  }
  if (html.empty()) return html;
  html = R"(<div class="plots">)" + html + "</div>\n";
  return deferred ? "<noscript>" + html + "</noscript>\n" : html;
}

std::string html_case(const Report& report, std::size_t index, const PageExtras& extras,
                      Embedded& embedded) {
  const Section& section = report.sections[index];
  const bool open = section.status != Status::pass || report.sections.size() <= few_cases;
  std::string html = fmt::format(
      R"(<details id="case-{}" class="{}"{}><summary>{} <b>{}</b> <span class="soft">{}</span>)"
      "</summary><div>\n",
      file_stem(section.name), to_string(section.status), open ? " open" : "",
      html_verdict(section.status), markup_text(section.name), html_first_line(section.message));
  if (!section.title.empty()) html += "<h3>" + markup_text(section.title) + "</h3>\n";
  html += html_later_lines(section.message) + html_findings(section.findings) +
          html_table(section.table) + html_facts(section);
  if (index < extras.pictures.size()) html += html_pictures(extras.pictures[index], embedded);
  if (std::ranges::count(extras.comparisons, section.group, &Comparison::group) > 0) {
    html += fmt::format(R"(<p class="jump"><a href="#group-{}">Compared with its variants</a></p>)",
                        url_of(file_stem(section.group)));
  }
  return html + "</div></details>\n";
}

std::string html_part(const char* id, const char* title, const std::string& entries) {
  if (entries.empty()) return {};
  return fmt::format("<section id=\"{}\"><h2>{}</h2>\n{}</section>\n", id, title, entries);
}

std::string html_header(const Report& report, const PageExtras& extras) {
  std::string html = fmt::format("<header><h1>fdverify: {}</h1><p>{}</p>\n",
                                 html_verdict(report.status), markup_text(tally(report)));
  for (const std::string& note : extras.notes) {
    html += R"(<p class="soft">)" + markup_text(note) + "</p>\n";
  }
  if (!extras.comparisons.empty() && report.sections.size() > few_cases) {
    html += R"(<p class="jump"><a href="#compared">Variants compared</a></p>)";
  }
  html += R"(</header>
<nav hidden><input id="filter" type="search" aria-label="Filter"
 placeholder="Filter by name, tag, scheme or cause">
<select id="verdict" aria-label="Verdict"><option value="">any verdict</option>)";
  for (const Status status : {Status::error, Status::fail, Status::inconclusive, Status::pass}) {
    if (count(report, status) > 0) html += "<option>" + to_string(status) + "</option>";
  }
  return html + R"(</select>
<button id="toggle">Open all</button><output id="shown" class="soft"></output></nav>
)";
}

}  // namespace

std::string to_html(const Report& report, const PageExtras& extras) {
  Embedded embedded{.room = extras.picture_bytes};
  std::string not_passed;
  std::string passed;
  for (const std::size_t i : worst_first(report)) {
    (report.sections[i].status == Status::pass ? passed : not_passed) +=
        html_case(report, i, extras, embedded);
  }
  std::string compared;
  for (const Comparison& comparison : extras.comparisons) {
    compared += fmt::format(
        "<details id=\"group-{}\"{}><summary><b>{}</b></summary><div>\n{}</div></details>\n",
        file_stem(comparison.group), extras.comparisons.size() <= few_cases ? " open" : "",
        markup_text(comparison.group), html_pictures(comparison.pictures, embedded));
  }
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
 content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>fdverify: {}</title><style>{}</style></head><body>
{}<main>
{}{}{}</main><script>{}</script></body></html>
)",
                     markup_text(tally(report)), page_style, html_header(report, extras),
                     html_part("not-passed", "Not passed", not_passed),
                     html_part("passed", "Passed", passed),
                     html_part("compared", "Variants compared", compared), page_script);
}

}  // namespace fdverify::reports
