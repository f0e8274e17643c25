#include "codegen/identifiers.hpp"

#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify {
namespace {

constexpr std::string_view greek_letters = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩµ";
const std::vector<std::string>& greek_names() {
  static const std::vector<std::string> names{
      "alpha",   "beta",   "gamma", "delta", "epsilon", "zeta",  "eta",   "theta", "iota",
      "kappa",   "lambda", "mu",    "nu",    "xi",      "pi",    "rho",   "sigma", "tau",
      "upsilon", "phi",    "chi",   "psi",   "omega",   "Gamma", "Delta", "Theta", "Lambda",
      "Xi",      "Pi",     "Sigma", "Phi",   "Psi",     "Omega", "mu"};
  return names;
}

/// The keywords of the six languages, and the names that the printed code itself uses.
constexpr std::string_view reserved_words =
    " x y z t dp int64 np std value manufactured merge real ceiling fabs fmin fmax zeros size "
    "choose"
    " arraylike nan infinity inf null none true false errno linux unix and or not xor in is as if"
    " else elif elseif for while do end begin let local global nonlocal const static inline void"
    " int long short char bool float double signed unsigned auto register extern volatile restrict"
    " struct union enum class typedef template typename namespace using new delete del this public"
    " private protected friend virtual operator explicit export import from module baremodule macro"
    " quote function def lambda return yield pass break continue goto switch case default otherwise"
    " try catch except finally raise throw assert with async await sizeof asm compl mutable concept"
    " any repmat transfer huge_val requires persistent parfor classdef spmd ";

constexpr std::string_view freefem_words =
    " cmapmatrix cmatrix r3 border complex element fespace func ifstream include load mapmatrix"
    " matrix mesh mesh3 meshl meshs ofstream problem solve string varf vertex ";

}  // namespace

std::string greek_name(std::string_view letter) {
  const std::size_t at = letter.size() == 2 ? greek_letters.find(letter) : letter.npos;
  return at == letter.npos || at % 2 != 0 ? "" : greek_names()[at / 2];
}

bool is_greek_name(const std::string& name) { return contains(greek_names(), name); }

std::string Identifiers::take(const std::string& wanted) {
  constexpr std::size_t longest = 40;  // Fortran and MATLAB allow 63
  std::string name;
  for (std::string_view rest = wanted; !rest.empty() && name.size() < longest;) {
    const std::string_view character = rest.substr(0, character_offset(rest, 1));
    name += character.size() == 1 ? std::string(character) : greek_name(character);
    rest.remove_prefix(character.size());
  }
  if (name.empty() || name[0] < 'A' || name[0] == '_') name.insert(0, "p");
  for (std::size_t at = name.find('_'); !underscores_ && at != name.npos; at = name.find('_')) {
    name.erase(at, 1);
    if (name[at] >= 'a') name[at] = static_cast<char>(name[at] - 'a' + 'A');
  }
  const auto is_free = [&](const std::string& lower) {
    return reserved_words.find(" " + lower + " ") == reserved_words.npos &&
           (underscores_ || freefem_words.find(" " + lower + " ") == freefem_words.npos) &&
           find_function(lower) == nullptr && taken_.insert(lower).second;
  };
  while (!is_free(lower_case(name))) name += underscores_ ? '_' : '0';
  return name;
}

}  // namespace fdverify
