#include "readers/solution/roles.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "fdverify/error.hpp"
#include "readers/characters.hpp"

namespace fdverify {
namespace {

/// An array's name without a unit, and without a last step such as /data.
std::string_view significant_path(std::string_view name) {
  name = without_margins(name.substr(0, name.find_first_of("([")));
  for (const std::string_view ending : {"/data", "/value", "/values"}) {
    if (name.ends_with(ending)) return name.substr(0, name.size() - ending.size());
  }
  return name;
}

/// From the strictest to the loosest.
enum class Match : std::uint8_t { whole, ending, any_case };

/// In a table's header a stroke divides, as in "error/u", so there the whole name must agree.
bool matches(std::string_view name, std::string_view wanted, Match match, bool in_table) {
  if (wanted.starts_with('/')) wanted.remove_prefix(1);
  if (match == Match::whole) return name == wanted;
  const auto step = [&](std::string_view text) {
    return fmt::format("/{}", match == Match::any_case ? lower_case(text) : std::string(text));
  };
  const std::string path = step(significant_path(name));
  return in_table ? path == step(wanted) : path.ends_with(step(wanted));
}

/// The arrays that have no role yet, in the file's order. A mesh's pieces stand together.
class Unassigned {
 public:
  explicit Unassigned(const Dataset& dataset) : dataset_(dataset) {
    std::map<std::string_view, std::size_t> on_meshes;
    for (const Array& array : dataset.arrays) {
      if (array.data.name == ghost_array) continue;
      if (array.data.name.empty() && dataset.is_table) continue;  // an index
      std::size_t place = entries_.size();
      if (array.centring != Centring::no_mesh) {
        place = on_meshes.try_emplace(array.data.name, place).first->second;
      }
      if (place == entries_.size()) entries_.push_back({.selector = {array.data.name}});
      entries_[place].pieces.push_back(&array);
    }
  }

  template <class Test>
  std::vector<Choice> take_if(const Test& test) {
    std::vector<Choice> taken = find_if(test);
    std::erase_if(entries_, [&](const Choice& entry) { return test(*entry.pieces.front()); });
    return taken;
  }

  template <class Test>
  [[nodiscard]] std::vector<Choice> find_if(const Test& test) const {
    std::vector<Choice> found;
    for (const Choice& entry : entries_) {
      if (test(*entry.pieces.front())) found.push_back(entry);
    }
    return found;
  }

  /// No pieces if there is no such array.
  Choice take(std::string_view wanted, Match match) {
    return only(take_if([&](const Array& a) {
                  return matches(a.data.name, wanted, match, dataset_.is_table);
                }),
                wanted);
  }

  /// What method.fields names. It stays, since another unknown may be another part of it.
  [[nodiscard]] Choice named(const std::string& role, const std::string& text) const {
    for (const Selector& selector : {Selector{text}, parse_selector(text)}) {
      for (const Match match : {Match::whole, Match::ending, Match::any_case}) {
        Choice choice = Unassigned(*this).take(selector.name, match);
        choice.selector.indices = selector.indices;
        if (!choice.pieces.empty()) return choice;
      }
    }
    throw InputError(fmt::format("it has no '{}', which method.fields gives for {}. It holds {}.",
                                 text, role, contents_of(dataset_)));
  }

 private:
  [[nodiscard]] Choice only(const std::vector<Choice>& found, std::string_view wanted) const {
    for (const Choice& other : found) {
      if (same_bits(other.pieces.front()->data, found[0].pieces.front()->data)) continue;
      throw InputError(fmt::format("both '{}' and '{}' could be {}. Say which in method.{}.",
                                   found[0].selector.name, other.selector.name, wanted,
                                   dataset_.is_table ? "columns" : "fields"));
    }
    return found.empty() ? Choice{} : found.front();
  }

  const Dataset& dataset_;
  std::vector<Choice> entries_;
};

/// Whether it could be a solution, unlike a parameter or a column of labels.
bool is_field(const Array& array, bool in_table) {
  if (in_table) return array.unreadable.empty();
  return array.centring != Centring::no_mesh || count_of(array.shape) != 1;
}

bool is_vector(const Choice& choice) {
  return std::ranges::any_of(choice.pieces, [](const Array* piece) {
    return piece->centring != Centring::no_mesh && piece->shape[1] > 1;
  });
}

/// x_j, x1 and xc are like x. So is any longer word in a table's header, or that names a list.
bool is_like_coordinate(const Array& array, const std::string& coordinate, bool in_table) {
  const std::string name = lower_case(in_table ? array.data.name : base_name(array.data.name));
  if (!name.starts_with(lower_case(coordinate)) || !array.unreadable.empty()) return false;
  const std::string_view suffix = std::string_view(name).substr(coordinate.size());
  const bool list = std::ranges::count_if(array.shape, [](std::size_t n) { return n > 1; }) == 1;
  return in_table || list || suffix.size() <= 2 || !is_letter(suffix.front());
}

class RoleFinder {
 public:
  RoleFinder(const Dataset& dataset, const Problem& problem, const Reading& reading)
      : dataset_(dataset), problem_(problem), reading_(reading), rest_(dataset) {
    roles_.unknowns.resize(problem.unknowns.size());
    roles_.coordinates.resize(dataset.meshes.empty() ? problem.dimension() : 0);
  }

  Roles find() {
    take_fields();
    for (const Match match : {Match::whole, Match::ending}) take_unknowns(match);
    for (const Match match : {Match::ending, Match::any_case}) {
      for (std::size_t d = 0; d < roles_.coordinates.size(); ++d) take_coordinate(d, match);
    }
    if (!is_last_candidate()) take_time("t", Match::ending);
    take_unknowns(Match::any_case);
    for (std::size_t d = 0; d < roles_.coordinates.size(); ++d) take_likenesses(d);
    take_optional_roles();
    if (none_named()) take_leftovers();
    require_unknowns();
    return roles_;
  }

 private:
  [[nodiscard]] bool none_named() const {
    return std::ranges::all_of(roles_.unknowns, [](const Choice& c) { return c.pieces.empty(); });
  }

  /// T is a temperature, and w may be a velocity, if there is nothing else to be the solution.
  [[nodiscard]] bool is_last_candidate() const {
    return dataset_.is_table && none_named() && rest_.find_if([](const Array& a) {
                                                       return a.unreadable.empty();
                                                     }).size() <= roles_.unknowns.size();
  }

  void take_fields() {
    std::vector<const Array*> used;
    const auto given = [&](const std::string& role) {
      if (!reading_.fields.contains(role)) return Choice{};
      Choice choice = rest_.named(role, reading_.fields.at(role));
      used.push_back(choice.pieces.front());
      return choice;
    };
    std::ranges::transform(problem_.unknowns, roles_.unknowns.begin(), given);
    for (std::size_t d = 0; d < roles_.coordinates.size(); ++d) {
      const Choice choice = given(problem_.axis_name(d));
      if (!choice.pieces.empty()) roles_.coordinates[d] = {choice};
    }
    roles_.time = given("t");
    rest_.take_if([&](const Array& array) { return std::ranges::count(used, &array) > 0; });
  }

  void take_unknowns(Match match) {
    for (std::size_t k = 0; k < roles_.unknowns.size(); ++k) {
      Choice& choice = roles_.unknowns[k];
      if (choice.pieces.empty()) choice = rest_.take(problem_.unknowns[k], match);
    }
  }

  void take_coordinate(std::size_t d, Match match) {
    if (!roles_.coordinates[d].empty()) return;
    roles_.coordinates[d] = rest_.take_if([&](const Array& array) {
      return array.unreadable.empty() &&
             matches(array.data.name, problem_.axis_name(d), match, dataset_.is_table);
    });
  }

  void take_likenesses(std::size_t d) {
    std::vector<Choice>& candidates = roles_.coordinates[d];
    const std::string name = problem_.axis_name(d);
    if (reading_.fields.contains(name) || (dataset_.is_table && !candidates.empty())) return;
    const bool on_grid = reading_.grid != GridPlaces::not_given;
    const std::vector<Choice> alike = rest_.take_if([&](const Array& array) {
      const bool names_an_axis = array.axes == std::vector{std::string(base_name(array.data.name))};
      return (!on_grid || names_an_axis) && is_like_coordinate(array, name, dataset_.is_table);
    });
    candidates.insert(candidates.end(), alike.begin(), alike.end());
  }

  /// Of several times, that of the innermost group round the first unknown.
  void take_time(std::string_view name, Match match) {
    if (!roles_.time.pieces.empty()) return;
    std::string own;
    for (const Choice& unknown : roles_.unknowns) {
      if (own.empty() && !unknown.pieces.empty()) own = unknown.selector.name + "/";
    }
    const std::vector<Choice> times = rest_.take_if([&](const Array& array) {
      return array.centring == Centring::no_mesh && array.unreadable.empty() &&
             matches(array.data.name, name, match, dataset_.is_table);
    });
    std::size_t deepest = 0;
    for (const Choice& time : times) {
      const std::string_view group = group_of(time.selector.name);
      const bool round_it = group.empty() || own.starts_with(fmt::format("{}/", group));
      if ((!round_it && times.size() > 1) || group.size() < deepest) continue;
      roles_.time = time;
      deepest = group.size();
    }
  }

  template <class Test>
  void take_weights(const std::vector<std::string>& names, const Test& test) {
    if (!roles_.weights.pieces.empty() || !dataset_.meshes.empty() || is_last_candidate()) return;
    const std::vector<Choice> found = rest_.take_if([&](const Array& array) {
      return contains(names, lower_case(base_name(array.data.name))) && array.unreadable.empty() &&
             test(array.data.values);
    });
    if (!found.empty()) roles_.weights = found.front();
  }

  void take_optional_roles() {
    if (!is_last_candidate()) take_time("time", Match::any_case);
    take_weights({"weight", "weights", "volume", "area"}, [](const auto&) { return true; });
    // Beside a named solution, w may still be a velocity and T a temperature.
    take_weights({"w"}, [](const std::vector<double>& values) {
      return std::ranges::all_of(values, [](double w) { return w > 0; });
    });
    if (!dataset_.is_table || none_named() || !roles_.time.pieces.empty()) return;
    const std::vector<Choice> times = rest_.take_if([](const Array& array) {
      const std::vector<double>& t = array.data.values;
      return array.centring == Centring::no_mesh && base_name(array.data.name) == "T" &&
             t.size() > 1 && std::ranges::is_sorted(t) && t.back() == t[t.size() - 2];
    });
    if (!times.empty()) roles_.time = times.front();
  }

  /// A table's columns keep their order; other files have none, so only one array can be meant.
  void take_leftovers() {
    const std::vector<Choice> left =
        rest_.find_if([&](const Array& a) { return is_field(a, dataset_.is_table); });
    if (left.size() == roles_.unknowns.size() && (dataset_.is_table || left.size() == 1)) {
      roles_.unknowns = left;
    }
  }

  void require_unknowns() {
    for (std::size_t k = 0; k < roles_.unknowns.size(); ++k) {
      Choice& choice = roles_.unknowns[k];
      const std::string& name = problem_.unknowns[k];
      if (is_vector(choice) && choice.selector.indices.empty()) {
        if (std::ranges::count(reading_.may_be_absent, k) == 0 || reading_.fields.contains(name)) {
          throw InputError(fmt::format(
              "'{0}' has several components. Say which is {1} in method.fields, as in {{ {1} = "
              "\"{0}[0]\" }}. It holds {2}.",
              choice.selector.name, name, contents_of(dataset_)));
        }
        choice = {};
      }
      if (choice.pieces.empty() && std::ranges::count(reading_.may_be_absent, k) == 0) {
        throw InputError(fmt::format(
            "none of {} ({}) is named '{}'. Say which it is in method.fields.",
            dataset_.is_table ? "the columns" : "its arrays", contents_of(dataset_), name));
      }
      if (!choice.pieces.empty() && !choice.pieces.front()->unreadable.empty()) {
        throw InputError(fmt::format("'{}' cannot be read as {}: it is {}", choice.selector.name,
                                     name, choice.pieces.front()->unreadable));
      }
    }
  }

  const Dataset& dataset_;
  const Problem& problem_;
  const Reading& reading_;
  Unassigned rest_;
  Roles roles_;
};

}  // namespace

Roles find_roles(const Dataset& dataset, const Problem& problem, const Reading& reading) {
  return RoleFinder(dataset, problem, reading).find();
}

std::string_view base_name(std::string_view name) {
  const std::string_view path = significant_path(name);
  return path.substr(path.rfind('/') + 1);
}

std::string_view group_of(std::string_view name) {
  const std::size_t stroke = name.rfind('/');
  return stroke == name.npos ? "" : name.substr(0, stroke);
}

}  // namespace fdverify
