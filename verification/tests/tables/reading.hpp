#pragma once

#include <boost/test/unit_test.hpp>
#include <cmath>

#include "fdverify/error.hpp"
#include "readers/tables/series.hpp"
#include "support/program.hpp"

namespace fdverify::testing {

inline std::vector<TableSeries> read_errors(const std::string& text,
                                            const TableOptions& options = {}) {
  return read_series(text, options, Sought::errors);
}

/// Every pair of levels in the series has this order.
inline void check_order(const TableSeries& series, double order, std::size_t levels = 3) {
  BOOST_TEST_REQUIRE(series.points.size() == levels);
  for (std::size_t i = 1; i < levels; ++i) {
    const SeriesPoint& a = series.points[i - 1];
    const SeriesPoint& b = series.points[i];
    BOOST_TEST(std::log(a.value / b.value) / std::log(a.spacing / b.spacing) == order,
               boost::test_tools::tolerance(1e-9));
  }
}

inline void check_refused(const std::string& text, const std::string& part,
                          const TableOptions& options = {}, Sought sought = Sought::errors) {
  try {
    BOOST_ERROR("accepted as " << read_series(text, options, sought).front().reading << ":\n"
                               << text);
  } catch (const InputError& error) {
    BOOST_TEST(holds(error.what(), part), error.what() << " lacks " << part);
  }
}

}  // namespace fdverify::testing
