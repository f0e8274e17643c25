#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "fdverify/error.hpp"
#include "readers/dataset/dataset.hpp"
#include "readers/formats/missing_output.hpp"
#include "readers/formats/source.hpp"

// The formats of a solver's output. Each reader adds what the bytes hold to a dataset, or throws an
// InputError that calls them "it".

namespace fdverify {

struct Format {
  std::string_view name;
  bool (*recognises)(std::string_view bytes);
  void (*read)(std::string_view bytes, Source& source, Dataset& dataset);
};

/// The format that these bytes start like; null for anything else, which may be rows of text.
const Format* find_format(std::string_view bytes);

void read_npy(std::string_view bytes, Source& source, Dataset& dataset);
void read_npz(std::string_view bytes, Source& source, Dataset& dataset);
void read_legacy_vtk(std::string_view bytes, Source& source, Dataset& dataset);
void read_xml_vtk(std::string_view bytes, Source& source, Dataset& dataset);
void read_xdmf(std::string_view bytes, Source& source, Dataset& dataset);
void read_clawpack(std::string_view bytes, Source& source, Dataset& dataset);
void read_octave_text(std::string_view bytes, Source& source, Dataset& dataset);

// These three hand the source's file to a library.
void read_hdf5(std::string_view bytes, Source& source, Dataset& dataset);
void read_netcdf(std::string_view bytes, Source& source, Dataset& dataset);
void read_matlab(std::string_view bytes, Source& source, Dataset& dataset);

/// One dataset of an HDF5 file, by its path.
Array read_hdf5_array(const std::filesystem::path& file, const std::string& path, Source& source);

/// What tells a table of text from the words around it.
struct TextClues {
  std::vector<std::string> names{"x"};  ///< a header holds one of these, or starts a name with it
  std::size_t named_columns = 0;        ///< how many the case names itself
  std::size_t needed_columns = 2;
};

/// The rows in decoded text, with any lines of words around and between them passed over. A line
/// above the rows that has a name for each column names them. A row that holds a word where the
/// others hold a number is an error; a last one that is cut short is MissingOutput.
Dataset read_text_columns(std::string_view text, const TextClues& clues = {});

}  // namespace fdverify
