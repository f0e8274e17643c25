#include <fmt/core.h>

#include <algorithm>

#include "readers/bytes.hpp"
#include "readers/formats/formats.hpp"
#include "readers/formats/library.hpp"
#include "readers/formats/values.hpp"

#ifdef FDVERIFY_MATIO_LIBRARY
#include <matio.h>

#include <bit>

// This runs in a process that ends as soon as the file is read, so nothing needs closing.

namespace fdverify {
namespace {

/// matio reports damage to a log, and carries on.
bool matio_complained = false;

/// Before version 7.3, a header is followed by elements that each start with a type and a size.
void check_mat_elements(std::string_view bytes) {
  const std::string_view header = take_bytes(bytes, 128);
  const bool big_endian = header.ends_with("MI");
  constexpr std::uint64_t version_5 = 0x100;
  if (unsigned_from(header.substr(124, 2), big_endian) != version_5) return;
  while (!bytes.empty())
    take_bytes(bytes, unsigned_from(take_bytes(bytes, 8).substr(4), big_endian));
}

class MatReader {
 public:
  explicit MatReader(Source& source) : source_(source) {}

  std::vector<Array> read() {
    Mat_LogInitFunc("", [](int level, char*) {
      matio_complained |= (level & (MATIO_LOG_LEVEL_ERROR | (MATIO_LOG_LEVEL_CRITICAL))) != 0;
    });
    mat_t* file = Mat_Open(source_.file().c_str(), MAT_ACC_RDONLY);
    if (file == nullptr) throw InputError("the matio library cannot open it");
    while (matvar_t* variable = Mat_VarReadNextInfo(file)) {
      const std::string name = variable->name == nullptr ? "" : variable->name;
      spend_on(*variable);
      if ((is_real(*variable) || is_record(*variable)) && Mat_VarReadDataAll(file, variable) != 0) {
        matio_complained = true;
      }
      add(*variable, name);
    }
    if (matio_complained) throw InputError("it is cut short or damaged");
    return std::move(arrays_);
  }

 private:
  static Shape shape_of(const matvar_t& variable) {
    return variable.dims == nullptr ? Shape{0}
                                    : Shape(variable.dims, variable.dims + variable.rank);
  }
  static bool is_real(const matvar_t& variable) {
    return variable.class_type >= MAT_C_DOUBLE && variable.class_type <= MAT_C_UINT64 &&
           variable.isComplex == 0;
  }
  static bool is_record(const matvar_t& variable) {
    return variable.class_type == MAT_C_STRUCT && count_of(shape_of(variable)) == 1;
  }

  void spend_on(matvar_t& variable) {
    if (variable.class_type != MAT_C_SPARSE) source_.spend_on_values(count_of(shape_of(variable)));
    for (unsigned k = 0; is_record(variable) && k < Mat_VarGetNumberOfFields(&variable); ++k) {
      if (matvar_t* field = Mat_VarGetStructFieldByIndex(&variable, k, 0)) spend_on(*field);
    }
  }

  void add(matvar_t& variable, const std::string& name) {
    if (is_record(variable)) {
      for (unsigned k = 0; k < Mat_VarGetNumberOfFields(&variable); ++k) {
        matvar_t* field = Mat_VarGetStructFieldByIndex(&variable, k, 0);
        if (field != nullptr) add(*field, name + "/" + Mat_VarGetStructFieldnames(&variable)[k]);
      }
      return;
    }
    Array array{.shape = shape_of(variable)};
    if (!is_real(variable) || variable.data == nullptr) {
      array.unreadable = is_real(variable) ? "empty" : "not a full array of real numbers";
    } else {
      // After the two kinds of float, the classes are integers with and without a sign in turn.
      const int integer = variable.class_type - MAT_C_INT8;
      const NumberType type{integer < 0 ? 'f' : (integer % 2 == 0 ? 'i' : 'u'),
                            Mat_SizeOfClass(variable.class_type),
                            std::endian::native == std::endian::big};
      array.data = stored_values({static_cast<const char*>(variable.data), variable.nbytes}, type);
      if (static_cast<double>(array.data.values.size()) != count_of(array.shape)) {
        throw InputError(fmt::format("its variable '{}' is damaged", name));
      }
      from_column_major(array);
    }
    array.data.name = name;
    arrays_.push_back(std::move(array));
  }

  SharedLibrary library{FDVERIFY_MATIO_LIBRARY, "libmatio11"};
  FDVERIFY_LOADED(Mat_LogInitFunc);
  FDVERIFY_LOADED(Mat_Open);
  FDVERIFY_LOADED(Mat_SizeOfClass);
  FDVERIFY_LOADED(Mat_VarGetNumberOfFields);
  FDVERIFY_LOADED(Mat_VarGetStructFieldByIndex);
  FDVERIFY_LOADED(Mat_VarGetStructFieldnames);
  FDVERIFY_LOADED(Mat_VarReadDataAll);
  FDVERIFY_LOADED(Mat_VarReadNextInfo);
  Source& source_;
  std::vector<Array> arrays_;
};

}  // namespace

void read_matlab(std::string_view bytes, Source& source, Dataset& dataset) {
  check_mat_elements(bytes);
  dataset.arrays = read_in_isolation(source, [&] { return MatReader(source).read(); });
}

}  // namespace fdverify

#else

void fdverify::read_matlab(std::string_view, Source&, Dataset&) {
  refuse_without_library("libmatio-dev");
}

#endif
