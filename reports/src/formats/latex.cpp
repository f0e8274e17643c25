#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "formats.hpp"
#include "unicode.hpp"

namespace fdverify::reports {
namespace {

/// TeX holds a whole paragraph, and a whole line of its input, in a memory of fixed size.
constexpr std::size_t longest_paragraph = 600;

/// For the characters that TeX would act on, or that its text fonts lack. Empty for any other.
std::string latex_macro(char32_t c) {
  static const std::map<char32_t, std::string> text{{'\\', "\\textbackslash{}"},
                                                    {'^', "\\textasciicircum{}"},
                                                    {'~', "\\textasciitilde{}"},
                                                    {'<', "\\textless{}"},
                                                    {'>', "\\textgreater{}"},
                                                    {'|', "\\textbar{}"},
                                                    {'`', "\\textasciigrave{}"},
                                                    {'"', "\\textquotedbl{}"},
                                                    {'[', "{[}"},
                                                    {'*', "{*}"}};
  static const std::map<char32_t, std::string> maths{
      {U'−', "-"},         {U'±', "\\pm"},         {U'×', "\\times"},  {U'·', "\\cdot"},
      {U'≤', "\\le"},      {U'≥', "\\ge"},         {U'≈', "\\approx"}, {U'≠', "\\ne"},
      {U'∝', "\\propto"},  {U'∞', "\\infty"},      {U'→', "\\to"},     {U'√', "\\surd"},
      {U'∂', "\\partial"}, {U'∇', "\\nabla"},      {U'²', "^2"},       {U'³', "^3"},
      {U'⁴', "^4"},        {U'α', "\\alpha"},      {U'β', "\\beta"},   {U'γ', "\\gamma"},
      {U'δ', "\\delta"},   {U'ε', "\\varepsilon"}, {U'θ', "\\theta"},  {U'κ', "\\kappa"},
      {U'λ', "\\lambda"},  {U'μ', "\\mu"},         {U'ν', "\\nu"},     {U'π', "\\pi"},
      {U'ρ', "\\rho"},     {U'σ', "\\sigma"},      {U'τ', "\\tau"},    {U'φ', "\\varphi"},
      {U'ψ', "\\psi"},     {U'ω', "\\omega"},      {U'Δ', "\\Delta"}};
  if (text.contains(c)) return text.at(c);
  return maths.contains(c) ? '$' + maths.at(c) + '$' : "";
}

std::string latex_text(const std::string& text, std::size_t width = longest_paragraph) {
  std::string escaped;
  for (const char32_t c : decode_utf8(clipped(text, width))) {
    if (const std::string macro = latex_macro(c); !macro.empty()) {
      escaped += macro;
      continue;
    }
    if (std::u32string_view(U"#$%&_{}").find(c) != std::u32string_view::npos) escaped += '\\';
    escaped += encode_utf8({&c, 1});
  }
  return escaped;
}

/// 2.5e-04 as 2.5 times 10 to the -4.
std::string latex_cell(const Cell& cell) {
  constexpr std::size_t widest_cell = 44;
  if (!cell.numeric) return latex_text(cell.text, widest_cell);
  const std::size_t e = cell.text.find('e');
  if (e == std::string::npos) return '$' + replace_all(cell.text, "inf", "\\infty") + '$';
  return fmt::format("${}\\times10^{{{}}}$", cell.text.substr(0, e),
                     std::stoi(cell.text.substr(e + 1)));
}

std::string latex_table(const Table& table, const std::string& environment) {
  std::string alignment;
  std::string header;
  for (std::size_t k = 0; k < table.columns.size(); ++k) {
    alignment += is_numeric_column(table, k) ? 'r' : 'l';
    header += (k == 0 ? "" : " & ") + latex_text(table.columns[k]);
  }
  std::string text =
      fmt::format("\\begin{{{}}}{{{}}}\n\\toprule\n{} \\\\\n\\midrule\n{}", environment, alignment,
                  header, environment == "longtable" ? "\\endhead\n" : "");
  for (const std::vector<Cell>& row : table.rows) {
    // The braces keep a name that starts with '(' from being read as an option of \midrule.
    for (std::size_t k = 0; k < row.size(); ++k) {
      const std::string cell = latex_cell(row[k]);
      text += (k > 0 ? " & " : cell.starts_with('(') ? "{}" : "") + cell;
    }
    text += " \\\\\n";
  }
  return text + fmt::format("\\bottomrule\n\\end{{{}}}\n", environment);
}

std::string latex_section(const Section& section) {
  std::string text = fmt::format(
      "\n\\subsection*{{{}}}\n\\textbf{{{}}} {}\n",
      latex_text(section.title.empty() ? section.name : section.name + ": " + section.title),
      headline(section.status), latex_text(section.message));
  if (!section.table.rows.empty()) {
    text += "\\nopagebreak\n\n{\\footnotesize\n" + latex_table(section.table, "tabular") + "}\n";
  }
  for (const Remark& finding : section.findings) {
    text +=
        fmt::format("\n\\emph{{{}:}} {}\n", latex_text(heading(finding)), latex_text(finding.text));
  }
  return text;
}

/// pdfTeX stops at a character that it has no glyph for, so each gets its number as a stand-in.
/// XeTeX and LuaTeX set Chinese with the ctex package.
std::string font_setup(const std::string& body) {
  const std::u32string all = decode_utf8(body);
  std::set<char32_t> special;
  std::copy_if(all.begin(), all.end(), std::inserter(special, special.end()),
               [](char32_t c) { return c > 0x7F; });
  std::string setup =
      "\\ifPDFTeX\n  \\usepackage[T1]{fontenc}\n"
      "  \\IfFileExists{lmodern.sty}{\\usepackage{lmodern}}{}\n";
  for (const char32_t c : special) {
    setup += fmt::format(
        "  \\ifcsname u8:\\detokenize{{{0}}}\\endcsname\\else"
        "\\DeclareUnicodeCharacter{{{1:04X}}}{{{{[U+{1:04X}]}}\\allowbreak}}\\fi\n",
        encode_utf8({&c, 1}), static_cast<std::uint32_t>(c));
  }
  if (has_wide_characters(body)) {
    setup += "\\else\n  \\IfFileExists{ctex.sty}{\\usepackage[scheme=plain]{ctex}}{}\n";
  }
  return setup + "\\fi\n";
}

}  // namespace

std::string to_latex(const Report& report) {
  std::string body = fmt::format("\\section*{{fdverify: {}}}\n{}\n\n{{\\footnotesize\n{}}}\n",
                                 headline(report.status), latex_text(tally(report)),
                                 latex_table(overview_worst_first(report), "longtable"));
  for (const std::size_t i : worst_first(report)) body += latex_section(report.sections[i]);
  return fmt::format(
      "\\documentclass{{article}}\n"
      "\\usepackage[margin=15mm,includefoot]{{geometry}}\n"
      "\\usepackage{{booktabs,iftex,longtable}}\n{}"
      "\\setlength{{\\parindent}}{{0pt}}\n\\setlength{{\\parskip}}{{1ex}}\n\\raggedright\n"
      "\\begin{{document}}\n{}\\end{{document}}\n",
      font_setup(body), body);
}

}  // namespace fdverify::reports
