#include "readers/dataset/dataset.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <numeric>

#include "fdverify/error.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify {
namespace {

std::size_t stride_of(const Shape& shape, std::size_t axis) {
  std::size_t stride = 1;
  for (std::size_t later = axis + 1; later < shape.size(); ++later) stride *= shape[later];
  return stride;
}

std::string listed(const Array& array, bool in_table) {
  const std::string& name = array.data.name;
  if (!array.unreadable.empty()) return fmt::format("{} ({})", name, array.unreadable);
  if (in_table || count_of(array.shape) == 1) return name;
  if (array.centring == Centring::no_mesh) {
    return fmt::format("{} ({})", name, shape_text(array.shape));
  }
  return array.shape[1] == 1 ? name : fmt::format("{} ({} components)", name, array.shape[1]);
}

}  // namespace

double count_of(const Shape& shape) {
  if (std::ranges::count(shape, 0U) > 0) return 0;
  double count = 1;
  for (const std::size_t length : shape) count *= static_cast<double>(length);
  return count;
}

bool same_bits(const Column& a, const Column& b) {
  const std::size_t bytes = a.values.size() * sizeof(double);
  return a.values.size() == b.values.size() &&
         (bytes == 0 ||
          std::memcmp(static_cast<const void*>(a.values.data()), b.values.data(), bytes) == 0);
}

Array slice(const Array& array, std::size_t axis, std::size_t index) {
  Array part{.data = {.name = array.data.name,
                      .rounding = array.data.rounding,
                      .last_digit = array.data.last_digit},
             .shape = array.shape,
             .axes = array.axes,
             .centring = array.centring,
             .mesh = array.mesh,
             .printed = array.printed};
  const auto place = static_cast<std::ptrdiff_t>(axis);
  part.shape.erase(part.shape.begin() + place);
  if (!part.axes.empty()) part.axes.erase(part.axes.begin() + place);

  const std::vector<double>& values = array.data.values;
  const std::size_t run = stride_of(array.shape, axis);
  part.data.values.reserve(values.size() / array.shape[axis]);
  for (std::size_t first = index * run; first < values.size(); first += run * array.shape[axis]) {
    for (std::size_t i = first; i < first + run; ++i) part.data.values.push_back(values[i]);
  }
  return part;
}

Array squeezed(Array array) {
  for (std::size_t axis = array.shape.size(); axis-- > 0;) {
    if (array.shape[axis] != 1) continue;
    const auto place = static_cast<std::ptrdiff_t>(axis);
    array.shape.erase(array.shape.begin() + place);
    if (!array.axes.empty()) array.axes.erase(array.axes.begin() + place);
  }
  if (array.shape.empty()) array.shape = {1};
  return array;
}

std::vector<double> transposed(std::span<const double> values, const Shape& shape,
                               const Shape& order) {
  Shape strides(order.size());
  for (std::size_t k = 0; k < order.size(); ++k) strides[k] = stride_of(shape, order[k]);
  std::vector<double> result(values.size());
  Shape index(order.size());
  std::size_t from = 0;
  for (double& value : result) {
    value = values[from];
    for (std::size_t k = order.size(); k-- > 0;) {
      from += strides[k];
      if (++index[k] < shape[order[k]]) break;
      from -= strides[k] * index[k];
      index[k] = 0;
    }
  }
  return result;
}

void from_column_major(Array& array) {
  Shape backwards(array.shape.size());
  std::iota(backwards.rbegin(), backwards.rend(), std::size_t{0});
  array.data.values =
      transposed(array.data.values, Shape(array.shape.rbegin(), array.shape.rend()), backwards);
}

void add_on_mesh(Dataset& dataset, Column data, Centring centring) {
  const FileMesh& mesh = dataset.meshes.back();
  const bool on_cells = centring == Centring::cells;
  const double places = on_cells ? cell_count(mesh) : point_count(mesh);
  const auto size = static_cast<double>(data.values.size());
  if (places == 0 && size == 0) return;
  if (size < places || std::fmod(size, places) != 0) {
    throw InputError(fmt::format("its array '{}' has {} values for {} {}", data.name, size, places,
                                 on_cells ? "cells" : "points"));
  }
  dataset.arrays.push_back(
      {.data = std::move(data),
       .shape = {static_cast<std::size_t>(places), static_cast<std::size_t>(size / places)},
       .centring = centring,
       .mesh = dataset.meshes.size() - 1});
}

std::string contents_of(const Dataset& dataset) {
  constexpr std::size_t most_listed = 40;
  std::vector<std::string> entries;
  for (const Array& array : dataset.arrays) {
    std::string entry = listed(array, dataset.is_table);
    if (contains(entries, entry)) continue;
    if (entries.size() == most_listed) return join(entries) + " and more";
    entries.push_back(std::move(entry));
  }
  return entries.empty() ? "no arrays" : join(entries);
}

std::string shape_text(const Shape& shape) {
  std::string text;
  for (const std::size_t length : shape) {
    text += fmt::format("{}{}", text.empty() ? "" : " by ", length);
  }
  return text;
}

}  // namespace fdverify
