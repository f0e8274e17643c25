#include "readers/tables/roles.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "fdverify/internal/text.hpp"
#include "readers/characters.hpp"

namespace fdverify {
namespace {

std::vector<std::string> words_of_name(std::string_view name) {
  const std::string plain = lower_case(with_replaced(readable_name(name), {{"Δ", " d"},
                                                                           {"∆", " d"},
                                                                           {"δ", " d"},
                                                                           {"τ", "tau"},
                                                                           {"∞", "inf"},
                                                                           {"¹", "1"},
                                                                           {"²", "2"},
                                                                           {"₁", "1"},
                                                                           {"₂", "2"},
                                                                           {"‖", "|"}}));
  std::vector<std::string> words(1);
  for (const char c : plain) {
    if (is_letter(c) || is_digit(c) || static_cast<unsigned char>(c) >= 0x80) {
      words.back() += c;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

/// A name's words, and each pair of neighbours run together: "L_2" is l, 2 and l2.
class NameWords {
 public:
  explicit NameWords(std::string_view name) : words_(words_of_name(name)) {
    for (std::size_t i = words_.size(); i-- > 1;) words_.push_back(words_[i - 1] + words_[i]);
  }

  /// The list is separated by spaces. An entry that ends in * is the start of a word.
  [[nodiscard]] bool has(std::string_view list) const {
    while (!list.empty()) {
      const std::string_view entry = list.substr(0, list.find(' '));
      list.remove_prefix(std::min(entry.size() + 1, list.size()));
      const bool prefix = entry.ends_with('*');
      if (std::ranges::any_of(words_, [&](const std::string& word) {
            return prefix ? word.starts_with(entry.substr(0, entry.size() - 1)) : word == entry;
          })) {
        return true;
      }
    }
    return false;
  }

 private:
  std::vector<std::string> words_;
};

}  // namespace

Role role_of_name(std::string_view name) {
  const NameWords words(name);
  if (words.has("log log2 log10 ln lg")) return Role::other;
  if (words.has("order* ordre orden ordine ordem ordnung rate* eoc ooc ratio slope taux factor "
                "reduction convergence konvergenz*")) {
    return Role::rate;
  }
  if (words.has("err* fehler* maxerr* relerr* abserr* l1* l2* linf* lmax loo h1* rms* mae 误差") ||
      has_text(name, "|") || has_text(name, "‖")) {
    return Role::error;
  }
  const std::string plain = with_replaced(readable_name(name), {{"sqrt(", ""}, {"^(-", "^-"}});
  const std::string formula = plain.substr(0, plain.find_first_of("(=["));
  const bool inverse = formula.starts_with("1/") || has_text(formula, "^-1");
  const bool root = has_text(formula, "^-1/") || has_text(formula, "^-0.") ||
                    has_text(plain, "^(1/") || has_text(name, "sqrt");
  if (root && (has_text(plain, "1/N") || has_text(plain, "1/n") || has_text(formula, "^-")) &&
      words.has("n ncell* ndof*")) {
    return Role::spacing;
  }
  // Slope guides and numbers made from the spacing: h^2, O(h), dt/h.
  const std::string rest = with_replaced(formula, {{"1/", ""}, {"^-1", ""}, {"²", "^"}});
  if ((rest.find_first_of("^/*") != rest.npos || formula == "O") && words.has("h dx dt n"))
    return Role::other;
  if (inverse && words.has("n nx")) return Role::spacing;
  if (inverse && words.has("h dx")) return Role::count;
  if (inverse && words.has("dt tau")) return Role::steps;

  static constexpr auto vocabulary = std::to_array<std::pair<Role, std::string_view>>({
      {Role::steps, "timesteps nsteps"},
      {Role::time_step, "dt deltat tau timestep stepsizet zeitschritt*"},
      {Role::steps, "steps nt nstep"},
      {Role::other,
       "cpu* wall* runtime* timing* elapsed seconds speedup iter* its niter* memory "
       "cfl courant degree"},
      {Role::spacing,
       "h hmax hmin hx dx dx1 dy dz dr deltax spacing stepsize cellsize elementsize "
       "meshwidth schrittweite gitterweite"},
      {Role::count, "nx nx1 nx2 nx3 ny nz intervals perside perdirection perdim* peredge"},
      {Role::total,
       "cells ncell* elements nel* nele* dof* ndof* offreedom unknowns nodes nnodes "
       "points npoints npts ntot* vertices triangles zellen"},
      {Role::error, "max norm e inf"},
      {Role::index, "level* lvl cycle ref* index idx i run step"},
      {Role::size, "size resolution res mesh grid"},
      {Role::count, "n"},
      {Role::other, "time t sec secs ms cost"},
  });
  for (const auto& [role, list] : vocabulary) {  // the first that fits
    if (!words.has(list)) continue;
    const bool length = words.has("km m cm mm um µm μm nm meter* metre* kilomet* deg degrees");
    return role == Role::size && length && !has_text(name, "/") && !words.has("per") ? Role::spacing
                                                                                     : role;
  }
  return squeezed_name(name) == "m" ? Role::count : Role::unknown;
}

bool speaks_of_timing(std::string_view text) {
  const NameWords words(text);
  return words.has(
             "cpu* wallclock walltime runtime* timing* timer* elapsed seconds sec secs speedup "
             "performance procs nprocs processes ranks threads cores") ||
         (words.has("time times") && !words.has("step* in at final order* refine* converg* dt"));
}

std::string norm_of_name(std::string_view name) {
  const NameWords words(name);
  if (words.has("linf* lmax loo inf infty max*")) return "max";
  if (words.has("l2* e2 rms*")) return "l2";
  return words.has("l1* e1 mae") ? "l1" : "";
}

std::string readable_name(std::string_view name) {
  const std::string plain =
      with_replaced(name, {{"\\textbf", ""}, {"\\mathbf", ""}, {"\\mathrm", ""}, {"\\mathcal", ""},
                           {"\\textit", ""}, {"\\text", ""},   {"\\emph", ""},   {"\\bf", ""},
                           {"\\left", ""},   {"\\right", ""},  {"\\lVert", "|"}, {"\\rVert", "|"},
                           {"\\,", " "},     {"\\ ", " "},     {"\\", ""},       {"$", ""},
                           {"{", ""},        {"}", ""},        {"**", ""},       {"`", ""},
                           {"\"\"", "\""},   {"~", " "}});
  return std::string(without_margins(plain));
}

std::string squeezed_name(std::string_view name) { return join(words_of_name(name), ""); }

}  // namespace fdverify
