#include "readers/dataset/rounding.hpp"

#include <algorithm>
#include <array>
#include <cfloat>
#include <charconv>
#include <string>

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

/// Different numbers from all over the column. Whole numbers say nothing of rounding.
std::vector<double> sample_of(const std::vector<double>& values) {
  constexpr std::size_t sample_size = 2000;
  const std::size_t stride = values.size() / sample_size + 1;
  std::vector<double> sample;
  for (std::size_t k = 0; k * stride < values.size(); ++k) {
    // The shift keeps the sample from falling on one line of a grid.
    const double value = values[std::min(k * stride + k % stride, values.size() - 1)];
    if (std::isfinite(value) && value != std::floor(value)) sample.push_back(std::abs(value));
  }
  std::ranges::sort(sample);
  sample.erase(std::ranges::unique(sample).begin(), sample.end());
  return sample;
}

/// With the fewest digits that read back as the same float, or double.
std::string shortest_text(double value, bool single) {
  std::array<char, 32> text{};
  const auto write = [&](auto number) {
    return std::to_chars(text.begin(), text.end(), number, std::chars_format::scientific).ptr;
  };
  return {text.data(), single ? write(static_cast<float>(value)) : write(value)};
}

/// The rounding of numbers that were all printed before they were stored; otherwise none.
Rounding decimal_rounding(const std::vector<double>& sample, bool single) {
  RoundingEstimate estimate;
  int digits = 0;
  std::size_t examples = 0;
  for (const double value : sample) {
    const std::string text = shortest_text(value, single);
    const PrintedNumber number = parse_printed(text).value();
    if (number.digits > (single ? FLT_DIG : DBL_DIG)) return {};
    estimate.add(number);
    if (number.digits > digits) examples = 0;
    digits = std::max(digits, number.digits);
    // Exact fractions such as j/320 end in 5, but only one in ten of rounded numbers does.
    if (number.digits == digits && text[text.find('e') - 1] != '5') ++examples;
  }
  if (digits <= fewest_digits || examples < enough_examples) return {};
  Column described;
  estimate.describe(described);
  return described.rounding;
}

}  // namespace

void find_hidden_rounding(Column& column) {
  const std::vector<double> sample = sample_of(column.values);
  const bool single =
      std::ranges::all_of(sample, [](double v) { return v == static_cast<float>(v); }) &&
      std::ranges::count_if(sample, needs_most_of_a_float) >= std::ptrdiff_t{enough_examples / 2};
  if (single) column.rounding = coarser(column.rounding, {.relative = FLT_EPSILON});
  column.rounding = coarser(column.rounding, decimal_rounding(sample, single));
}

Column lone_number(double value, const Rounding& stored) {
  Column column{.values = {value}, .rounding = stored};
  if (!std::isfinite(value)) return column;
  const bool single = stored.relative >= FLT_EPSILON && value == static_cast<float>(value);
  const PrintedNumber number = parse_printed(shortest_text(value, single)).value();
  // A shorter number may have lost zeros at its end, as 0.1 has, so it is held to six digits too.
  column.last_digit = number.unit() * std::pow(10.0, std::min(0, number.digits - telling_digits));
  if (number.digits >= telling_digits) {
    column.rounding = coarser(stored, {.relative = std::pow(10.0, 1 - number.digits)});
  }
  return column;
}

Rounding coarser(const Rounding& a, const Rounding& b) {
  return {std::max(a.relative, b.relative), std::max(a.absolute, b.absolute)};
}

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
