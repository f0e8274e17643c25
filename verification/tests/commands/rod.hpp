#pragma once

#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "support/program.hpp"
#include "unicode.hpp"

namespace fdverify::testing {

inline const std::string rod_case = R"toml(title = "Rod"
tags = ["heat"]

[problem]
equation = "u_t = a*u_xx"
parameters = { a = 1.0 }
x = [0, 1]
t = [0, 0.1]
exact = "sin(2*pi*x)*exp(10*t)"
boundary = "dirichlet"

[method]
scheme = "crank-nicolson"

[refine]
n = [10, 20, 40, 80]
dt = "0.1*h"

[expect]
order = 2
when = "all"
)toml";

inline std::string rod_with(const std::string& from, const std::string& to) {
  BOOST_TEST_REQUIRE(holds(rod_case, from));
  return reports::replace_all(rod_case, from, to);
}

inline void check_ran(const Ran& ran, int code, const std::string& part = "") {
  BOOST_TEST(ran.code == code, "exit " << ran.code << ", not " << code << ":\n"
                                       << ran.out << ran.err);
  BOOST_TEST(holds(ran.out + ran.err, part), "no '" << part << "' in:\n" << ran.out << ran.err);
}

inline nlohmann::json json_of(const Ran& ran) { return nlohmann::json::parse(ran.out); }

}  // namespace fdverify::testing
