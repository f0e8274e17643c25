#include "fdverify/operators.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "fdverify/error.hpp"
#include "fdverify/stencil.hpp"

namespace fdverify {
namespace {

using Eigen::Index;

/// The nodes first ... first + count - 1. On a periodic grid they may lie beyond its ends.
struct NodeWindow {
  Index first = 0;
  Index count = 0;
};

Index one_sided_width(const Difference& difference) {
  return Index{difference.derivative} + difference.order;
}

/// The window of node 0 of an endless grid.
NodeWindow inner_window(const Difference& difference) {
  const Index width = one_sided_width(difference);
  if (difference.bias == 0) {
    const Index reach = (Index{difference.derivative} - 1) / 2 + (Index{difference.order} + 1) / 2;
    return {-reach, 2 * reach + 1};
  }
  // The middle of the window is at bias/2, or half a node further out if the width forbids that.
  Index twice_first = difference.bias - (width - 1);
  if (twice_first % 2 != 0) twice_first += difference.bias > 0 ? 1 : -1;
  return {std::clamp(twice_first / 2, 1 - width, Index{0}), width};
}

NodeWindow window_at(const Difference& difference, Index node, Index size) {
  NodeWindow window = inner_window(difference);
  window.first += node;
  if (difference.period || (window.first >= 0 && window.first + window.count <= size))
    return window;
  const Index width = one_sided_width(difference);
  return {window.first < 0 ? 0 : size - width, width};
}

void check_difference(std::span<const double> nodes, const Difference& difference) {
  if (difference.derivative < 1 || difference.order < 1) {
    throw InputError(fmt::format("the derivative and the order must be 1 or more, not {} and {}",
                                 difference.derivative, difference.order));
  }
  const Index needed =
      difference.period ? inner_window(difference).count : one_sided_width(difference);
  if (std::ssize(nodes) < needed) {
    throw InputError(fmt::format("derivative {} at order {} needs {} nodes, but there are {}",
                                 difference.derivative, difference.order, needed, nodes.size()));
  }
  for (std::size_t j = 1; j < nodes.size(); ++j) {
    if (!(nodes[j] > nodes[j - 1])) {
      throw InputError(fmt::format("the nodes must increase, but node {} is {} and node {} is {}",
                                   j - 1, nodes[j - 1], j, nodes[j]));
    }
  }
  const double extent = nodes.back() - nodes.front();
  if (difference.period && !(*difference.period > extent)) {
    throw InputError(fmt::format(
        "the period, {}, must exceed the extent of the nodes, {}: leave out the image of the first",
        *difference.period, extent));
  }
}

/// The Kronecker product of identities of sizes `outer` and `inner` with the matrix between them.
DifferenceMatrix between_identities(Index outer, const DifferenceMatrix& matrix, Index inner) {
  if (outer < 1 || inner < 1) throw InputError("a grid needs at least one node in each direction");
  DifferenceMatrix product(outer * matrix.rows() * inner, outer * matrix.cols() * inner);
  product.reserve(outer * matrix.nonZeros() * inner);
  for (Index row = 0; row < product.rows(); ++row) {
    const Index line = row / inner;
    const Index first_column = line / matrix.rows() * matrix.cols();
    product.startVec(row);
    for (DifferenceMatrix::InnerIterator entry(matrix, line % matrix.rows()); entry; ++entry) {
      product.insertBack(row, (first_column + entry.col()) * inner + row % inner) = entry.value();
    }
  }
  product.finalize();
  return product;
}

}  // namespace

DifferenceMatrix difference_matrix(std::span<const double> nodes, const Difference& difference) {
  check_difference(nodes, difference);
  const Index size = std::ssize(nodes);
  const auto column_of = [&](Index node) { return (node + size) % size; };
  const auto x = [&](Index node) { return nodes[static_cast<std::size_t>(column_of(node))]; };

  DifferenceMatrix matrix(size, size);
  matrix.reserve(size * (one_sided_width(difference) + 1));
  std::vector<double> offsets;
  std::vector<Index> columns;
  for (Index row = 0; row < size; ++row) {
    const NodeWindow window = window_at(difference, row, size);
    columns.clear();
    for (Index k = 0; k < window.count; ++k) columns.push_back(window.first + k);
    std::sort(columns.begin(), columns.end(),
              [&](Index a, Index b) { return column_of(a) < column_of(b); });
    offsets.clear();
    for (const Index node : columns) {
      const Index turns = (node - column_of(node)) / size;
      offsets.push_back(x(node) - x(row) +
                        static_cast<double>(turns) * difference.period.value_or(0));
    }
    const std::vector<double> weights = stencil_weights(difference.derivative, offsets);
    matrix.startVec(row);
    for (std::size_t k = 0; k < weights.size(); ++k) {
      matrix.insertBack(row, column_of(columns[k])) = weights[k];
    }
  }
  matrix.finalize();
  return matrix;
}

DifferenceMatrix along_x(const DifferenceMatrix& matrix, Index nodes_in_y) {
  return between_identities(nodes_in_y, matrix, 1);
}

DifferenceMatrix along_y(const DifferenceMatrix& matrix, Index nodes_in_x) {
  return between_identities(1, matrix, nodes_in_x);
}

}  // namespace fdverify
