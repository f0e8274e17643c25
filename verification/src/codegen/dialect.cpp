#include "codegen/dialect.hpp"

#include "fdverify/error.hpp"
#include "unicode.hpp"

namespace fdverify {
namespace {

Branching braced_branching(const std::string& type) {
  return {"  " + type + " $1;\n  if ($2) {\n$3  } else {\n$4  }\n", "  $1 = $2;\n"};
}

Dialect c_dialect() {
  return {.opening = "#include <math.h>\n",
          .comment = "// $1\n",
          .function = "static inline double $1($2) {\n$4}\n",
          .argument = "double $1",
          .unused = "  (void)$1;\n",
          .assignment = "  const double $1 = $2;\n",
          .result = "  return $2;\n",
          .real = "$1",
          .call = "$1($2)",
          .spellings = {{"^", "pow($1, $2)"},
                        {"if", "($1 ? $2 : $3)"},
                        {"truth", "($1 ? 1.0 : 0.0)"},
                        {"abs", "fabs($1)"},
                        {"min", "fmin($1, $2)"},
                        {"max", "fmax($1, $2)"}},
          .branching = braced_branching("double"),
          .infinities = {"-HUGE_VAL", "HUGE_VAL"},
          .not_a_number = "nan(\"\")"};
}

Dialect cpp_dialect() {
  Dialect dialect = c_dialect();
  dialect.opening = "#include <cmath>\n\nnamespace manufactured {\n";
  dialect.closing = "\n}  // namespace manufactured\n";
  dialect.function = "inline double $1($2) {\n$4}\n";
  dialect.call = "std::$1($2)";
  for (const char* name : {"^", "abs", "min", "max"}) dialect.spellings[name].insert(0, "std::");
  return dialect;
}

Dialect fortran_dialect() {
  return {.opening =
              "module manufactured\n"
              "  use, intrinsic :: iso_fortran_env, only: dp => real64, int64\n"
              "  implicit none\n  private :: dp, int64\n\ncontains\n",
          .closing = "\nend module manufactured\n",
          .comment = "  ! $1\n",
          .function =
              "  elemental real(dp) function $1($2)\n    real(dp), intent(in) :: $2\n$3$4"
              "  end function $1\n",
          .argument = "$1",
          .local = "    real(dp) :: $1\n",
          .assignment = "    $1 = $2\n",
          .result = "    $1 = $2\n",
          .real = "$1_dp",
          .call = "$1($2)",
          .spellings = {{"^", "$1**$2"},
                        {"!=", "$1 /= $2"},
                        {"if", "merge($2, $3, $1)"},
                        {"truth", "merge(1.0_dp, 0.0_dp, $1)"},
                        {"floor", "real(floor($1, int64), dp)"},
                        {"ceil", "real(ceiling($1, int64), dp)"}},
          .continuation = "&\n      &",
          .branching = {"    if ($2) then\n$3    else\n$4    end if\n", "    $1 = $2\n"},
          .infinities = {"transfer(-4503599627370496_int64, 1d0)",
                         "transfer(9218868437227405312_int64, 1d0)"},
          .not_a_number = "transfer(-1_int64, 1d0)"};
}

Dialect python_dialect() {
  Dialect dialect{.opening = "import numpy as np\nfrom numpy.typing import ArrayLike\n",
                  .preludes = {{"erf", "from scipy.special import erf\n"},
                               {"erfc", "from scipy.special import erfc\n"}},
                  .comment = "\n# $1\n",
                  .function = "def $1($2) -> np.ndarray:\n$4",
                  .argument = "$1: ArrayLike",
                  .used = "    $1 = np.asarray($1, dtype=float)\n",
                  .assignment = "    $1 = $2\n",
                  .result = "    return $2\n",
                  .spread = "$1 + np.zeros(np.shape($2))",
                  .real = "$1",
                  .call = "np.$1($2)",
                  .spellings = {{"^", "$1**$2"},
                                {"if", "np.where($1, $2, $3)"},
                                {"truth", "np.where($1, 1.0, 0.0)"},
                                {"min", "np.minimum($1, $2)"},
                                {"max", "np.maximum($1, $2)"},
                                {"atan2", "np.arctan2($1, $2)"},
                                {"erf", "erf($1)"},
                                {"erfc", "erfc($1)"}},
                  .branching = {"    if $2:\n$3    else:\n$4", "    $1 = $2\n"},
                  .indent = "    ",
                  .masked = {"    $5 = $2\n    $1 = np.empty($5.shape)\n    if $5.any():\n$3"
                             "    $5 = ~$5\n    if $5.any():\n$4",
                             "    $1[$3] = $2\n"},
                  .broadcast = "    $1 = np.broadcast_to($1, np.shape($2))\n",
                  .everywhere = "np.full($2.shape, $1)",
                  .select = "$1[$2]",
                  .infinities = {"-np.inf", "np.inf"},
                  .not_a_number = "np.nan",
                  .ieee_number = "np.float64($1)"};
  for (const std::string name : {"sin", "cos", "tan", "sinh", "cosh", "tanh"}) {
    dialect.spellings["a" + name] = "np.arc" + name + "($1)";
  }
  return dialect;
}

Dialect julia_dialect() {
  return {.opening = "module Manufactured\n",
          .closing = "\nend\n",
          .preludes = {{"erf", "\nusing SpecialFunctions: erf\n"},
                       {"erfc", "\nusing SpecialFunctions: erfc\n"}},
          .comment = "# $1\n",
          .function = "function $1($2)\n$4end\n",
          .argument = "$1",
          .assignment = "    $1 = $2\n",
          .result = "    return $2\n",
          .real = "$1",
          .call = "$1($2)",
          .spellings = {{"if", "($1 ? $2 : $3)"},
                        {"truth", "($1 ? 1.0 : 0.0)"},
                        {"atan2", "atan($1, $2)"}},
          .branching = {"    if $2\n$3    else\n$4    end\n", "    $1 = $2\n"},
          .indent = "    ",
          .infinities = {"-Inf", "Inf"},
          .not_a_number = "NaN"};
}

Dialect matlab_dialect() {
  return {
      .opening =
          "% Save as manufactured.m, and call manufactured.source(...) and so on.\n"
          "classdef manufactured\n  methods (Static)\n",
      .closing = "  end\nend\n",
      .preludes = {{"choose",
                    "\n    function value = choose(condition, a, b)\n"
                    "      zero = zeros(size(condition + a + b));\n"
                    "      value = b + zero;\n      a = a + zero;\n"
                    "      chosen = (condition + zero) ~= 0;\n"
                    "      value(chosen) = a(chosen);\n    end\n"}},
      .comment = "    % $1\n",
      .function = "    function value = $1($2)\n$4    end\n",
      .argument = "$1",
      .assignment = "      $1 = $2;\n",
      .result = "      value = $2;\n",
      .spread = "$1 + zeros(size($2))",
      .real = "$1",
      .call = "$1($2)",
      .spellings = {{"*", "$1.*$2"},
                    {"/", "$1./$2"},
                    {"^", "$1.^$2"},
                    {"!=", "$1 ~= $2"},
                    {"if", "manufactured.choose($1, $2, $3)"},
                    {"truth", "double($1)"}},
      .branching = {"      if $2\n$3      else\n$4      end\n", "      $1 = $2;\n"},
      .masked = {"      $5 = $2;\n      $1 = zeros(size($5));\n      if any($5(:))\n$3      end\n"
                 "      $5 = ~$5;\n      if any($5(:))\n$4      end\n",
                 "      $1($3) = $2;\n"},
      .broadcast = "      $1 = $1 + zeros(size($2));\n",
      .everywhere = "repmat($1, size($2))",
      .select = "$1($2)",
      .infinities = {"-Inf", "Inf"},
      .not_a_number = "NaN"};
}

Dialect freefem_dialect() {
  return {.opening = "// Include this file, and call source(x, y) and so on.\n",
          .comment = "// $1\n",
          .function = "func real $1($2) {\n$4}\n",
          .argument = "real $1",
          .assignment = "  real $1 = $2;\n",
          .result = "  return $2;\n",
          .real = "$1",
          .call = "$1($2)",
          .spellings = {{"if", "($1 ? $2 : $3)"}, {"truth", "($1 ? 1.0 : 0.0)"}},
          .underscores = false,
          .branching = braced_branching("real")};
}

/// Formulas with no statements. The parsers differ on whether -x^2 is -(x^2), and muParser rounds
/// only to the nearest whole number.
Dialect muparser_dialect() {
  return {.comment = "# $1\n",
          .function = "$1 = $2\n",
          .real = "$1",
          .call = "$1($2)",
          .spellings = {{"^", "($1^$2)"},
                        {"if", "($1 ? $2 : $3)"},
                        {"truth", "($1 ? 1.0 : 0.0)"},
                        {"floor", "(rint($1) - (rint($1) > $1))"},
                        {"ceil", "(rint($1) + (rint($1) < $1))"}}};
}

}  // namespace

Dialect dialect_of(const std::string& language) {
  if (language == "c") return c_dialect();
  if (language == "c++" || language == "cpp") return cpp_dialect();
  if (language == "fortran") return fortran_dialect();
  if (language == "python") return python_dialect();
  if (language == "freefem") return freefem_dialect();
  if (language == "muparser") return muparser_dialect();
  if (language == "julia") return julia_dialect();
  if (language == "matlab") return matlab_dialect();
  throw InputError("unknown language '" + language + "'");
}

Dialect expression_dialect_of(const std::string& language) {
  Dialect dialect = dialect_of(language);
  if (language == "matlab") {
    dialect.spellings["if"] = "(($1).*($2) + (~($1)).*($3))";
    // Each branch is held within +-Inf if it is taken and +-0 if not: min and max pass over a NaN.
    dialect.guard =
        "(max(min(real($2), 1./~($1) - 1), 1 - 1./~($1)) + max(min(real($3), 1./($1) - 1), 1 - "
        "1./($1)))";
  }
  if (language == "fortran") {
    dialect.real = "$1_8";
    for (std::string* text :
         {&dialect.infinities[0], &dialect.infinities[1], &dialect.not_a_number}) {
      *text = reports::replace_all(*text, "int64", "8");
    }
    dialect.spellings["truth"] = "merge(1d0, 0d0, $1)";
    dialect.spellings["floor"] = "dble(floor($1, 8))";
    dialect.spellings["ceil"] = "dble(ceiling($1, 8))";
  }
  return dialect;
}

}  // namespace fdverify
