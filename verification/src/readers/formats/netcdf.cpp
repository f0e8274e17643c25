#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cfloat>
#include <optional>

#include "readers/formats/formats.hpp"
#include "readers/formats/library.hpp"

#ifdef FDVERIFY_NETCDF_LIBRARY
#include <netcdf.h>
#include <netcdf_mem.h>

// This runs in a process that ends as soon as the file is read, so nothing needs closing.

namespace fdverify {
namespace {

class NetcdfReader {
 public:
  explicit NetcdfReader(Source source) : source_(std::move(source)) {}

  std::vector<Array> from_file() {
    int file = 0;
    check(nc_open(absolute(source_.file()).c_str(), NC_NOWRITE, &file));
    add_group(file, "", 0);
    return std::move(arrays_);
  }

  /// The library reads a little past the header, so the bytes are followed by `filler`.
  std::vector<Array> from_memory(std::string_view bytes, char filler) {
    constexpr std::size_t padding = 1U << 14U;
    std::string padded = std::string(bytes) + std::string(padding, filler);
    int file = 0;
    check(nc_open_mem("solution", NC_NOWRITE, padded.size(), padded.data(), &file));
    add_group(file, "", 0);
    return std::move(arrays_);
  }

 private:
  using Name = std::array<char, NC_MAX_NAME + 1>;

  void check(int status) const {
    if (status == NC_NOERR) return;
    throw InputError(status > 0
                         ? "it is cut short or damaged"
                         : fmt::format("it is cut short or damaged ({})", nc_strerror(status)));
  }

  [[nodiscard]] std::optional<double> number(int group, int variable, const char* name) const {
    std::size_t length = 0;
    double value = 0;
    if (nc_inq_attlen(group, variable, name, &length) != NC_NOERR || length != 1 ||
        nc_get_att_double(group, variable, name, &value) != NC_NOERR) {
      return std::nullopt;
    }
    return value;
  }

  /// The conventions for values that were never written, and for values packed into integers.
  void unpack(int group, int variable, nc_type type, Column& column) const {
    const bool real = type == NC_FLOAT || type == NC_DOUBLE;
    const double fill = number(group, variable, "_FillValue").value_or(NC_FILL_DOUBLE);
    const double scale = number(group, variable, "scale_factor").value_or(1);
    const double offset = number(group, variable, "add_offset").value_or(0);
    for (double& value : column.values) {
      value = value == fill ? std::nan("") : value * scale + offset;
    }
    if (type == NC_FLOAT) column.rounding.relative = FLT_EPSILON;
    if (!real && scale != 1) column.rounding.absolute = std::abs(scale);
  }

  void add_variable(int group, int variable, const std::string& prefix) {
    Name name{};
    nc_type type = NC_NAT;
    int rank = 0;
    check(nc_inq_var(group, variable, name.data(), &type, &rank, nullptr, nullptr));
    std::vector<int> dimensions(static_cast<std::size_t>(rank));
    check(nc_inq_var(group, variable, nullptr, nullptr, nullptr, dimensions.data(), nullptr));
    Array& array = arrays_.emplace_back(Array{.data = {.name = prefix + name.data()}});
    for (const int dimension : dimensions) {
      check(nc_inq_dim(group, dimension, name.data(), &array.shape.emplace_back()));
      array.axes.emplace_back(name.data());
    }
    if (type == NC_CHAR || type >= NC_STRING || count_of(array.shape) == 0) {
      array.unreadable = count_of(array.shape) == 0 ? "empty" : "not of real numbers";
      return;
    }
    array.data.values.resize(source_.spend_on_values(count_of(array.shape)));
    check(nc_get_var_double(group, variable, array.data.values.data()));
    unpack(group, variable, type, array.data);
  }

  void add_group(int group, const std::string& prefix, int depth) {
    constexpr int deepest = 32;
    if (depth > deepest) throw InputError("its groups hold each other in a circle");
    int count = 0;
    check(nc_inq_nvars(group, &count));
    for (int variable = 0; variable < count; ++variable) add_variable(group, variable, prefix);
    for (const char* name : {"t", "time", "Time", "TIME"}) {
      const bool is_variable = std::ranges::any_of(
          arrays_, [&](const Array& array) { return array.data.name == prefix + name; });
      if (const std::optional<double> time = number(group, NC_GLOBAL, name); time && !is_variable) {
        arrays_.push_back({.data = {prefix + name, {*time}}});
      }
    }
    check(nc_inq_grps(group, &count, nullptr));
    std::vector<int> inner(static_cast<std::size_t>(count));
    check(nc_inq_grps(group, nullptr, inner.data()));
    for (const int child : inner) {
      Name name{};
      check(nc_inq_grpname(child, name.data()));
      add_group(child, prefix + name.data() + "/", depth + 1);
    }
  }

  SharedLibrary library{FDVERIFY_NETCDF_LIBRARY, "libnetcdf19"};
  FDVERIFY_LOADED(nc_get_att_double);
  FDVERIFY_LOADED(nc_get_var_double);
  FDVERIFY_LOADED(nc_inq_attlen);
  FDVERIFY_LOADED(nc_inq_dim);
  FDVERIFY_LOADED(nc_inq_grpname);
  FDVERIFY_LOADED(nc_inq_grps);
  FDVERIFY_LOADED(nc_inq_nvars);
  FDVERIFY_LOADED(nc_inq_var);
  FDVERIFY_LOADED(nc_open);
  FDVERIFY_LOADED(nc_open_mem);
  FDVERIFY_LOADED(nc_strerror);
  Source source_;
  std::vector<Array> arrays_;
};

/// The library gives zeros for what a classic file has lost. So it is read with two different
/// fillers behind it, and is whole if they make no difference.
std::vector<Array> read_classic_netcdf(std::string_view bytes, const Source& source) {
  std::vector<Array> arrays = NetcdfReader(source).from_memory(bytes, '\0');
  const std::vector<Array> again = NetcdfReader(source).from_memory(bytes, '\x41');
  if (!std::ranges::equal(arrays, again, same_bits, &Array::data, &Array::data))
    throw InputError("it is cut short");
  return arrays;
}

}  // namespace

void read_netcdf(std::string_view bytes, Source& source, Dataset& dataset) {
  dataset.arrays = read_in_isolation(source, [&] {
    return bytes.starts_with("CDF") ? read_classic_netcdf(bytes, source)
                                    : NetcdfReader(source).from_file();
  });
}

}  // namespace fdverify

#else

void fdverify::read_netcdf(std::string_view, Source&, Dataset&) {
  refuse_without_library("libnetcdf-dev");
}

#endif
