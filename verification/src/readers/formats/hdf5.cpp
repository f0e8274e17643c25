#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "readers/formats/formats.hpp"
#include "readers/formats/library.hpp"
#include "readers/formats/values.hpp"

#ifdef FDVERIFY_HDF5_LIBRARY
#include <hdf5.h>

// This runs in a process that ends as soon as the file is read, so nothing needs closing.

namespace fdverify {
namespace {

class Hdf5File {
 public:
  Hdf5File(const std::filesystem::path& file, Source& source) : source_(source) {
    H5open();
    double_ = *library.find<hid_t>("H5T_NATIVE_DOUBLE_g");
    constexpr unsigned read_only = 0;
    file_ = H5Fopen(file.c_str(), read_only, H5P_DEFAULT);
    if (file_ < 0) throw InputError("the HDF5 library cannot open it: it is cut short or damaged");
  }

  /// Every dataset, and every attribute that gives a time. Links to other files are not followed.
  std::vector<Array> all() {
    std::vector<std::string> paths{"/"};
    const H5L_iterate_t note = [](hid_t, const char* path, const H5L_info_t* link, void* list) {
      if (link->type != H5L_TYPE_EXTERNAL) {
        static_cast<std::vector<std::string>*>(list)->emplace_back(path);
      }
      return herr_t{0};
    };
    checked(H5Lvisit(file_, H5_INDEX_NAME, H5_ITER_INC, note, &paths), "/");
    std::vector<Array> arrays;
    for (const std::string& path : paths) {
      const hid_t object = H5Oopen(file_, path.c_str(), H5P_DEFAULT);
      if (object < 0) {
        arrays.push_back({.data = {.name = path}, .unreadable = "damaged, or a link to nothing"});
        continue;
      }
      if (H5Iget_type(object) == H5I_DATASET) add_dataset(object, path, arrays);
      add_time(object, path == "/" ? "" : path + "/", arrays);
      H5Oclose(object);
    }
    return arrays;
  }

  std::vector<Array> one(const std::string& path) {
    const hid_t object = H5Oopen(file_, path.c_str(), H5P_DEFAULT);
    std::vector<Array> arrays;
    if (object >= 0 && H5Iget_type(object) == H5I_DATASET) add_dataset(object, path, arrays);
    if (arrays.size() != 1 || !arrays.front().unreadable.empty()) {
      throw InputError(fmt::format("its HDF5 file has no numbers at '{}'", path));
    }
    return arrays;
  }

 private:
  template <class Status>
  static Status checked(Status status, const std::string& path) {
    if (status >= 0) return status;
    throw InputError(fmt::format("'{}' in it is damaged, or needs a filter that is missing", path));
  }

  [[nodiscard]] bool is_number(hid_t type) const {
    return H5Tget_class(type) == H5T_FLOAT || H5Tget_class(type) == H5T_INTEGER;
  }

  [[nodiscard]] Rounding rounding_of(hid_t type) const {
    if (H5Tget_class(type) != H5T_FLOAT) return {};
    constexpr double half_epsilon = 0x1p-10;
    if (H5Tget_size(type) == 2) return {.relative = half_epsilon};
    return NumberType{.size = H5Tget_size(type)}.rounding();
  }

  /// An attribute with one entry for each axis; negative if there is none.
  [[nodiscard]] hid_t attribute(hid_t object, const char* name, std::size_t entries) const {
    if (H5Aexists(object, name) <= 0) return -1;
    const hid_t found = H5Aopen(object, name, H5P_DEFAULT);
    const hssize_t count = H5Sget_simple_extent_npoints(H5Aget_space(found));
    return count == static_cast<hssize_t>(entries) ? found : -1;
  }

  /// From the labels of the dimensions, or else from the scales attached to them.
  [[nodiscard]] std::vector<std::string> axis_names_of(hid_t dataset, std::size_t rank) const {
    std::vector<std::string> names(rank);
    if (const hid_t scales = attribute(dataset, "DIMENSION_LIST", rank); scales >= 0) {
      std::vector<hvl_t> lists(rank);
      const hid_t type = H5Tvlen_create(*library.find<hid_t>("H5T_STD_REF_OBJ_g"));
      const bool read = H5Aread(scales, type, lists.data()) >= 0;
      for (std::size_t k = 0; read && k < rank; ++k) {
        std::array<char, 1024> path{};
        if (lists[k].len > 0) H5Rget_name(file_, H5R_OBJECT, lists[k].p, path.data(), path.size());
        names[k] = std::filesystem::path(path.data()).filename().string();
      }
    }
    if (const hid_t labels = attribute(dataset, "DIMENSION_LABELS", rank); labels >= 0) {
      std::vector<char*> texts(rank);
      const hid_t type = H5Aget_type(labels);
      const bool read = H5Tis_variable_str(type) > 0 &&
                        H5Aread(labels, type, static_cast<void*>(texts.data())) >= 0;
      for (std::size_t k = 0; read && k < rank; ++k) {
        if (names[k].empty() && texts[k] != nullptr) names[k] = texts[k];
      }
    }
    if (std::ranges::all_of(names, &std::string::empty)) names.clear();
    return names;
  }

  void add_dataset(hid_t dataset, const std::string& path, std::vector<Array>& arrays) {
    const hid_t space = checked(H5Dget_space(dataset), path);
    std::array<hsize_t, H5S_MAX_RANK> lengths{};
    const int rank = checked(H5Sget_simple_extent_dims(space, lengths.data(), nullptr), path);
    Array array{.data = {.name = path}, .shape = Shape(lengths.begin(), lengths.begin() + rank)};
    array.axes = axis_names_of(dataset, array.shape.size());
    const auto add = [&](Array part, hid_t stored, hid_t wanted) {
      if (!is_number(stored) || H5Sget_simple_extent_npoints(space) == 0) {
        part.unreadable = is_number(stored) ? "empty" : "not of real numbers";
      } else {
        part.data.values.resize(source_.spend_on_values(count_of(part.shape)));
        part.data.rounding = rounding_of(stored);
        checked(H5Dread(dataset, wanted, H5S_ALL, H5S_ALL, H5P_DEFAULT, part.data.values.data()),
                path);
      }
      arrays.push_back(std::move(part));
    };

    const hid_t type = checked(H5Dget_type(dataset), path);
    if (H5Tget_class(type) != H5T_COMPOUND) {
      add(array, type, double_);
      if (path.ends_with("/value")) restore_octave_order(arrays.back());
      return;
    }
    for (unsigned k = 0; k < static_cast<unsigned>(checked(H5Tget_nmembers(type), path)); ++k) {
      const std::string member = H5Tget_member_name(type, k);
      const hid_t wanted = H5Tcreate(H5T_COMPOUND, sizeof(double));
      H5Tinsert(wanted, member.c_str(), 0, double_);
      array.data.name = fmt::format("{}/{}", path, member);
      add(array, H5Tget_member_type(type, k), wanted);
    }
  }

  /// Octave keeps each variable as NAME/value, with its indices reversed.
  void restore_octave_order(Array& array) const {
    const std::string group = array.data.name.substr(0, array.data.name.rfind('/'));
    if (H5Aexists(H5Oopen(file_, group.c_str(), H5P_DEFAULT), "OCTAVE_NEW_FORMAT") <= 0) return;
    array.data.name = group;
    std::ranges::reverse(array.shape);
    from_column_major(array);
  }

  void add_time(hid_t object, const std::string& prefix, std::vector<Array>& arrays) const {
    for (const char* name : {"t", "time", "Time", "TIME"}) {
      const hid_t found = attribute(object, name, 1);
      double time = 0;
      if (found < 0 || !is_number(H5Aget_type(found)) || H5Aread(found, double_, &time) < 0) {
        continue;
      }
      arrays.push_back({.data = {prefix + name, {time}, rounding_of(H5Aget_type(found))}});
    }
  }

  SharedLibrary library{FDVERIFY_HDF5_LIBRARY, "libhdf5-103-1"};
  FDVERIFY_LOADED(H5open);
  FDVERIFY_LOADED(H5Aexists);
  FDVERIFY_LOADED(H5Aget_space);
  FDVERIFY_LOADED(H5Aget_type);
  FDVERIFY_LOADED(H5Aopen);
  FDVERIFY_LOADED(H5Aread);
  FDVERIFY_LOADED(H5Dget_space);
  FDVERIFY_LOADED(H5Dget_type);
  FDVERIFY_LOADED(H5Dread);
  FDVERIFY_LOADED(H5Fopen);
  FDVERIFY_LOADED(H5Iget_type);
  FDVERIFY_LOADED(H5Lvisit);
  FDVERIFY_LOADED(H5Oclose);
  FDVERIFY_LOADED(H5Oopen);
  FDVERIFY_LOADED(H5Rget_name);
  FDVERIFY_LOADED(H5Sget_simple_extent_dims);
  FDVERIFY_LOADED(H5Sget_simple_extent_npoints);
  FDVERIFY_LOADED(H5Tcreate);
  FDVERIFY_LOADED(H5Tget_class);
  FDVERIFY_LOADED(H5Tget_member_name);
  FDVERIFY_LOADED(H5Tget_member_type);
  FDVERIFY_LOADED(H5Tget_nmembers);
  FDVERIFY_LOADED(H5Tget_size);
  FDVERIFY_LOADED(H5Tinsert);
  FDVERIFY_LOADED(H5Tis_variable_str);
  FDVERIFY_LOADED(H5Tvlen_create);
  Source& source_;
  hid_t double_ = -1;
  hid_t file_ = -1;
};

}  // namespace

void read_hdf5(std::string_view /*bytes*/, Source& source, Dataset& dataset) {
  dataset.arrays = read_in_isolation(source, [&] { return Hdf5File(source.file(), source).all(); });
}

Array read_hdf5_array(const std::filesystem::path& file, const std::string& path, Source& source) {
  return std::move(
      read_in_isolation(source, [&] { return Hdf5File(file, source).one(path); }).front());
}

}  // namespace fdverify

#else

void fdverify::read_hdf5(std::string_view, Source&, Dataset&) {
  refuse_without_library("libhdf5-dev");
}

fdverify::Array fdverify::read_hdf5_array(const std::filesystem::path&, const std::string&,
                                          Source&) {
  refuse_without_library("libhdf5-dev");
}

#endif
