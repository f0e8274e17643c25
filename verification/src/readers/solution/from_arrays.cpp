#include "readers/solution/from_arrays.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "fdverify/error.hpp"
#include "fdverify/internal/text.hpp"
#include "readers/dataset/rounding.hpp"
#include "readers/solution/axes.hpp"

namespace fdverify {
namespace {

/// The parts that a choice may mean, squeezed and with their rounding.
std::vector<Array> parts_of(const Choice& choice) {
  if (choice.pieces.empty() || !choice.pieces.front()->unreadable.empty()) return {};
  std::vector<Array> parts = selections(*choice.pieces.front(), choice.selector);
  for (Array& part : parts) {
    if (part.data.values.empty()) {
      throw InputError(fmt::format("its array '{}' has no values", choice.selector.name));
    }
    part = squeezed(std::move(part));
  }
  return parts;
}

void settle_rounding(Column& column, bool printed) {
  if (!printed) find_hidden_rounding(column);
}

std::size_t latest_of(const Array& times) {
  const std::vector<double>& t = times.data.values;
  // The last of equal times; or one that is not a number, which must not be passed over.
  std::size_t latest = 0;
  for (std::size_t i = 0; i < t.size() && !std::isnan(t[latest]); ++i) {
    if (!(t[i] < t[latest])) latest = i;
  }
  return latest;
}

/// What may be the latest frame of a history: along the axis that is named as time, or else along
/// the first or the last, if it is as long as the list of times.
std::vector<Array> latest_frames(const Array& history, const Array& times) {
  std::vector<Array> frames;
  const std::size_t rank = history.shape.size();
  for (std::size_t axis = 0; axis < rank && rank > 1; ++axis) {
    const bool as_long = times.shape == Shape{history.shape[axis]};
    const std::string name = history.axes.empty() ? "" : history.axes[axis];
    if (contains({"t", "time"}, lower_case(name)) || (as_long && contains(times.axes, name))) {
      return {slice(history, axis, as_long ? latest_of(times) : history.shape[axis] - 1)};
    }
    if (as_long && (axis == 0 || axis + 1 == rank)) {
      frames.push_back(slice(history, axis, latest_of(times)));
    }
  }
  return frames;
}

class ArrayPlacer {
 public:
  ArrayPlacer(const Dataset& dataset, const Roles& roles, const Problem& problem,
              const Resolution& resolution, const Reading& reading)
      : dataset_(dataset), problem_(problem), resolution_(resolution), reading_(reading) {
    for (const std::vector<Choice>& choices : roles.coordinates) {
      std::vector<Array>& candidates = coordinates_.emplace_back();
      for (const Choice& choice : choices) {
        for (Array& part : parts_of(choice)) {
          settle_rounding(part.data, part.printed);
          candidates.push_back(std::move(part));
        }
      }
    }
    if (std::vector<Array> parts = parts_of(roles.time); !parts.empty())
      times_ = std::move(parts[0]);
    if (std::vector<Array> parts = parts_of(roles.weights); !parts.empty()) {
      weights_ = std::move(parts[0]);
    }
  }

  [[nodiscard]] SolverOutput place(const Choice& choice, const std::string& unknown) const {
    std::vector<Array> parts = parts_of(choice);
    for (Array& part : parts) {
      if (std::optional<ArrayAxes> axes = axes_of(part, unknown))
        return output(std::move(part), *axes);
      std::vector<SolverOutput> fitting;
      for (Array& frame : latest_frames(part, times_)) {
        if (auto axes = axes_of(frame, unknown)) fitting.push_back(output(std::move(frame), *axes));
      }
      if (fitting.size() == 1) return std::move(fitting.front());
      if (fitting.size() > 1) {
        throw InputError(fmt::format(
            "time could be the first index of '{0}' or the last. Give its last frame in "
            "method.fields, as \"{0}[-1, :]\" or \"{0}[:, -1]\".",
            choice.selector.name));
      }
    }
    refuse(parts.front(), unknown);
  }

 private:
  [[nodiscard]] bool has_coordinates() const {
    return std::ranges::none_of(coordinates_, &std::vector<Array>::empty);
  }

  [[nodiscard]] std::optional<ArrayAxes> axes_of(const Array& values,
                                                 const std::string& unknown) const {
    if (problem_.dimension() == 0) {
      const bool fits = values.shape == Shape{1} || values.shape == times_.shape ||
                        (times_.shape.empty() && values.shape.size() == 1);
      return fits ? std::optional(ArrayAxes{}) : std::nullopt;
    }
    if (has_coordinates())
      return axes_in_file(values, unknown, coordinates_, problem_, reading_.grid);
    if (reading_.grid == GridPlaces::not_given) return std::nullopt;
    return axes_of_grid(values, axis_order(values, coordinates_, problem_), problem_, resolution_,
                        reading_.grid);
  }

  [[nodiscard]] SolverOutput output(Array values, const ArrayAxes& axes) const {
    settle_rounding(values.data, values.printed);
    SolverOutput output = along_axes(std::move(values.data), axes);
    if (weights_.shape == values.shape && !output.on_cells) {
      output.weights = weights_.data;
      settle_rounding(output.weights, weights_.printed);
    }
    if (times_.shape.empty()) return output;

    const std::vector<double>& t = times_.data.values;
    const double latest = t[latest_of(times_)];
    output.t = lone_number(latest, times_.data.rounding);
    if (times_.printed) output.t = {"", {latest}, times_.data.rounding, times_.data.last_digit};
    // A time for each row repeats itself; a list of the frames' times may be as long by chance.
    const bool by_row =
        dataset_.is_table || problem_.dimension() == 0 || std::ranges::count(t, latest) > 1;
    if (by_row && times_.shape == values.shape && !output.on_cells) output.t.values = t;
    return output;
  }

  [[noreturn]] void refuse(const Array& values, const std::string& unknown) const {
    const std::string what = fmt::format("{} has {} values", unknown, shape_text(values.shape));
    if (has_coordinates()) {
      throw InputError(fmt::format(
          "{}, which do not fit its {}. It holds {}; method.fields can name a part, such as u[0].",
          what, problem_.dimension() > 0 ? "coordinates" : "times", contents_of(dataset_)));
    }
    if (reading_.grid != GridPlaces::not_given) {
      const bool nodes = reading_.grid == GridPlaces::nodes;
      throw InputError(fmt::format(
          "{}, but at n = {} the grid has {} {}. Check method.grid, and leave ghost points out.",
          what, resolution_.n,
          shape_text(Shape(problem_.dimension(), resolution_.n + (nodes ? 1 : 0))),
          nodes ? "nodes" : "centres"));
    }
    const auto missing = std::ranges::find_if(coordinates_, &std::vector<Array>::empty);
    throw InputError(fmt::format(
        "none of {} ({}) is named '{}'. Say which it is in method.fields; for values without "
        "coordinates, set method.grid to \"centres\" or \"nodes\".",
        dataset_.is_table ? "the columns" : "its arrays", contents_of(dataset_),
        problem_.axis_name(static_cast<std::size_t>(missing - coordinates_.begin()))));
  }

  const Dataset& dataset_;
  const Problem& problem_;
  const Resolution& resolution_;
  const Reading& reading_;
  CoordinateArrays coordinates_;
  Array times_;  // without a shape if there are none
  Array weights_;
};

}  // namespace

SolverOutput unknown_from_arrays(const Dataset& dataset, const Roles& roles, std::size_t k,
                                 const Problem& problem, const Resolution& resolution,
                                 const Reading& reading) {
  return ArrayPlacer(dataset, roles, problem, resolution, reading)
      .place(roles.unknowns[k], problem.unknowns[k]);
}

}  // namespace fdverify
