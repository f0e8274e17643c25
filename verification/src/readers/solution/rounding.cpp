#include "readers/solution/rounding.hpp"

#include <algorithm>
#include <cfloat>

namespace fdverify {
namespace {

/// So many different numbers of one length are no accident.
constexpr std::size_t enough_examples = 8;
/// Nor is a single number as long as this.
constexpr int telling_digits = 6;
constexpr int fewest_digits = 3;
/// With fewer digits than these every number passes for a float.
constexpr int float_digits = 8;

bool could_be_float(const PrintedNumber& number) {
  const double size = std::abs(number.value);
  if (size > FLT_MAX) return false;
  const double nearest = static_cast<float>(size);
  return nearest == size || std::abs(nearest - size) <= number.unit() / 2 + DBL_EPSILON * size;
}

/// Exact doubles such as 0.515625 are floats too, but short ones.
bool needs_most_of_a_float(double value) {
  constexpr int short_bits = 20;
  int power = 0;
  const double scaled = std::ldexp(std::frexp(static_cast<float>(value), &power), short_bits);
  return scaled != std::floor(scaled);
}

}  // namespace

void RoundingEstimate::add(const PrintedNumber& number) {
  if (number.digits == 0 || !std::isfinite(number.value)) return;
  if (number.exponent || number.mark == 0 ||
      (finest_place_ != INT_MAX && number.last_place != finest_place_)) {
    fixed_ = false;
  }
  finest_place_ = std::min(finest_place_, number.last_place);
  if (std::abs(number.value) > std::abs(largest_.value)) largest_ = number;
  if (single_ && number.digits >= float_digits) {
    single_ = could_be_float(number);
    if (single_ && needs_most_of_a_float(number.value)) ++full_floats_;
  }

  if (number.digits > digits_) {
    digits_ = number.digits;
    longest_.clear();
  }
  if (number.digits == digits_ && longest_.size() < enough_examples &&
      std::ranges::find(longest_, number.value) == longest_.end()) {
    longest_.push_back(number.value);
  }
}

void RoundingEstimate::describe(Column& column) const {
  column.last_digit = largest_.unit();
  const bool shown = longest_.size() == enough_examples;
  // 0.000125 among 0.000250 and 0.001000 shows a format too, though few numbers are the longest.
  const bool padded = fixed_ && -finest_place_ >= fewest_digits + 1;
  if (digits_ < fewest_digits || (digits_ < telling_digits && !shown && !padded)) return;

  Rounding& rounding = column.rounding;
  if (fixed_) {
    rounding.absolute = std::pow(10.0, finest_place_);
  } else {
    rounding.relative = std::max(rounding.relative, std::pow(10.0, 1 - digits_));
  }
  if (single_ && full_floats_ >= enough_examples / 2) {
    rounding.relative = std::max<double>(rounding.relative, FLT_EPSILON);
  }
}

}  // namespace fdverify
