#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "readers/characters.hpp"
#include "readers/dataset/rounding.hpp"
#include "readers/formats/formats.hpp"
#include "readers/formats/values.hpp"

// fort.qNNNN holds patches. Each has a header of numbers with their labels, and then a line of q
// for each cell, x fastest. The time is the first number in fort.tNNNN.

namespace fdverify {
namespace {

struct Patch {
  double level = 0;
  FileMesh mesh{};
  std::size_t components = 0;
  Column q{};
};

std::map<std::string, double> take_patch_header(std::string_view& text) {
  std::map<std::string, double> header;
  while (true) {
    std::string_view rest = text;
    const std::string_view number = take_word(rest);
    const std::string label = lower_case(take_word(rest).substr(0, 20));
    if (label.empty() || !is_letter(label.front()) || contains({"nan", "inf", "infinity"}, label)) {
      return header;
    }
    header[label] = number_in(number);
    text = rest;
  }
}

Patch take_patch(std::string_view& text, Source& source) {
  std::map<std::string, double> header = take_patch_header(text);
  Patch patch{.level = header["amr_level"]};
  for (const std::string axis : {"x", "y", "z"}) {
    if (!header.contains("m" + axis) && axis != "x") break;
    for (const std::string& label : {"m" + axis, axis + "low", "d" + axis}) {
      if (!header.contains(label)) throw InputError(fmt::format("a patch has no {}", label));
    }
    const std::size_t nodes = whole_number(header["m" + axis]) + 1;
    if (nodes == 1 || nodes > text.size()) {
      throw InputError("a patch has no cells, or its values are cut short or in binary");
    }
    source.spend_on_values(static_cast<double>(nodes));
    patch.mesh.faces.push_back(printed_faces(header[axis + "low"], header["d" + axis], 0, nodes));
  }
  check_mesh(patch.mesh);

  std::string_view rest = text.substr(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  patch.components = printed_values(take_line(rest)).values.size();
  if (patch.components == 0) throw InputError("a patch has no values; write the format 'ascii'");
  patch.q =
      take_printed_values(text, cell_count(patch.mesh) * static_cast<double>(patch.components));
  return patch;
}

/// 1 for each cell whose centre lies in a patch of a finer level.
Column covered_cells(const Patch& patch, const std::vector<Patch>& patches) {
  const std::vector<Column>& faces = patch.mesh.faces;
  Column covered{.name = std::string(ghost_array),
                 .values = std::vector<double>(static_cast<std::size_t>(cell_count(patch.mesh)))};
  for (const Patch& finer : patches) {
    if (finer.level <= patch.level || finer.mesh.faces.size() != faces.size()) continue;
    Shape cells{0};
    for (std::size_t d = faces.size(); d-- > 0;) {
      const std::vector<double>& own = faces[d].values;
      const std::vector<double>& other = finer.mesh.faces[d].values;
      Shape inside;
      for (const std::size_t row : cells) {
        for (std::size_t j = 0; j + 1 < own.size(); ++j) {
          const double centre = (own[j] + own[j + 1]) / 2;
          if (centre > other.front() && centre < other.back()) {
            inside.push_back(row * (own.size() - 1) + j);
          }
        }
      }
      cells = std::move(inside);
    }
    for (const std::size_t cell : cells) covered.values[cell] = 1;
  }
  return covered;
}

Column time_of_frame(Source& source) {
  std::string name = source.file().filename().string();
  const std::size_t dot = name.rfind(".q");
  if (dot == name.npos) return {};
  name[dot + 1] = 't';
  const std::filesystem::path file = source.file().parent_path() / name;
  if (std::error_code ignored; !is_regular_file(file, ignored)) return {};
  const std::string bytes = source.bytes_of(file);
  std::string_view text = bytes;
  return lone_number(number_in(take_word(text)));
}

}  // namespace

void read_clawpack(std::string_view bytes, Source& source, Dataset& dataset) {
  std::vector<Patch> patches;
  while (bytes.find_first_not_of(" \t\r\n") != bytes.npos) {
    patches.push_back(take_patch(bytes, source));
  }
  const Column time = time_of_frame(source);
  for (const Patch& patch : patches) {
    dataset.meshes.emplace_back(patch.mesh).time = time;
    const Array q{.data = patch.q,
                  .shape = {patch.q.values.size() / patch.components, patch.components}};
    for (std::size_t k = 0; k < patch.components; ++k) {
      Column component = slice(q, 1, k).data;
      component.name = fmt::format("q[{}]", k);
      add_on_mesh(dataset, std::move(component), Centring::cells);
    }
    if (patches.size() > 1) add_on_mesh(dataset, covered_cells(patch, patches), Centring::cells);
  }
  dataset.is_table = true;
}

}  // namespace fdverify
