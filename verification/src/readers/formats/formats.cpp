#include "readers/formats/formats.hpp"

#include <algorithm>
#include <array>

#include "readers/characters.hpp"
#include "readers/formats/values.hpp"
#include "readers/zip.hpp"

namespace fdverify {
namespace {

/// The name of the first element, if the bytes start like XML.
std::string_view xml_root(std::string_view bytes) {
  if (bytes.starts_with("\uFEFF")) bytes.remove_prefix(3);
  if (std::string_view rest = bytes; !take_word(rest).starts_with('<')) return {};
  for (std::size_t at = bytes.find('<'); at != bytes.npos; at = bytes.find('<', at + 1)) {
    const std::string_view rest = bytes.substr(at + 1);
    if (rest.starts_with("!--")) at = std::min(bytes.find("-->", at), bytes.size());
    if (!rest.empty() && is_letter(rest.front())) {
      return rest.substr(0, rest.find_first_of(" \t\r\n/>"));
    }
  }
  return {};
}

/// The signature may follow a block of the user's own, of 512 bytes times a power of two.
bool is_hdf5(std::string_view bytes) {
  for (std::size_t at = 0; at < bytes.size(); at = std::max<std::size_t>(512, 2 * at)) {
    if (bytes.substr(at).starts_with("\x89HDF\r\n\x1A\n")) return true;
  }
  return false;
}

bool is_netcdf(std::string_view bytes) {
  if (bytes.size() > 3 && bytes.starts_with("CDF")) return is_one_of(bytes[3], "\x01\x02\x05");
  return is_hdf5(bytes) && (has_text(bytes, "_NCProperties") || has_text(bytes, "_Netcdf4Dimid"));
}

/// Text that starts with the word MATLAB lacks the mark of byte order.
bool is_matlab(std::string_view bytes) {
  constexpr std::size_t mark = 126;
  if (!bytes.starts_with("MATLAB") || !has_text(bytes.substr(0, mark), "MAT-file")) return false;
  return bytes.size() < mark + 2 || contains({"IM", "MI"}, bytes.substr(mark, 2));
}

bool is_legacy_vtk(std::string_view bytes) {
  if (bytes.starts_with("\uFEFF")) bytes.remove_prefix(3);
  return take_word(bytes) == "#" && lower_case(take_word(bytes).substr(0, 4)) == "vtk" &&
         lower_case(take_word(bytes).substr(0, 9)) == "datafile";
}

bool is_clawpack(std::string_view bytes) {
  take_word(bytes);
  return contains({"grid_number", "patch_number"}, take_word(bytes));
}

/// A lone matrix is better read as rows, which may then be coordinates and values.
bool is_octave_text(std::string_view bytes) {
  return (bytes.starts_with("# Created by Octave") || bytes.starts_with("# name: ")) &&
         bytes.find("# name: ") != bytes.rfind("# name: ");
}

constexpr std::array known_formats{
    Format{".npy", [](std::string_view b) { return b.starts_with("\x93NUMPY"); }, read_npy},
    Format{".npz", is_zip, read_npz},
    Format{"legacy VTK", is_legacy_vtk, read_legacy_vtk},
    Format{"VTK XML", [](std::string_view b) { return xml_root(b) == "VTKFile"; }, read_xml_vtk},
    Format{"XDMF", [](std::string_view b) { return xml_root(b) == "Xdmf"; }, read_xdmf},
    Format{"Clawpack output", is_clawpack, read_clawpack},
    Format{"Octave text", is_octave_text, read_octave_text},
    Format{"MATLAB .mat", is_matlab, read_matlab},
    Format{"NetCDF", is_netcdf, read_netcdf},
    Format{"HDF5", is_hdf5, read_hdf5},
};

}  // namespace

const Format* find_format(std::string_view bytes) {
  const auto* found =
      std::ranges::find_if(known_formats, [&](const Format& f) { return f.recognises(bytes); });
  return found == known_formats.end() ? nullptr : found;
}

}  // namespace fdverify
