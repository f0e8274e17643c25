#include "readers/formats/vtk_data.hpp"

#include <fmt/core.h>

#include <array>
#include <climits>
#include <cstdint>

#include "readers/bytes.hpp"
#include "readers/compression.hpp"
#include "readers/formats/library.hpp"
#include "readers/formats/values.hpp"

// Binary data start with their size in bytes. Compressed data start with the number of blocks, the
// size of a block and of the last (0 if it is full), and the compressed size of each.

namespace fdverify {
namespace {

constexpr std::uint8_t base64_blank = 64;
constexpr std::uint8_t base64_padding = 65;
constexpr std::uint8_t base64_wrong = 66;
constexpr auto base64_digits = [] {
  std::array<std::uint8_t, 256> digits{};
  digits.fill(base64_wrong);
  std::uint8_t next = 0;
  for (const char c :
       std::string_view("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/")) {
    digits[static_cast<unsigned char>(c)] = next++;
  }
  for (const char c : std::string_view(" \t\r\n")) {
    digits[static_cast<unsigned char>(c)] = base64_blank;
  }
  digits['='] = base64_padding;
  return digits;
}();

/// Raw bytes, or base64 in one run or in several that are each padded.
class EncodedBytes {
 public:
  EncodedBytes(std::string_view text, bool base64) : rest_(text), base64_(base64) {}

  /// Valid until the next call.
  std::string_view take(std::uint64_t size) {
    if (!base64_ || size > rest_.size()) return take_bytes(rest_, size);
    decoded_.resize(size);
    std::size_t at = 0;
    for (char& byte : decoded_) {
      while (bit_count_ < 8) {
        if (at == rest_.size()) throw InputError("its base64 data are cut short");
        const std::uint8_t digit = base64_digits[static_cast<unsigned char>(rest_[at++])];
        if (digit < base64_blank) {
          bits_ = bits_ << 6U | digit;
          bit_count_ += 6;
        } else if (digit == base64_padding) {
          bit_count_ = 0;
        } else if (digit == base64_wrong) {
          throw InputError("its base64 data are cut short or damaged");
        }
      }
      bit_count_ -= 8;
      byte = static_cast<char>(bits_ >> bit_count_);
    }
    rest_.remove_prefix(at);
    return decoded_;
  }

 private:
  std::string_view rest_;
  bool base64_;
  std::string decoded_;
  std::uint32_t bits_ = 0;
  std::uint32_t bit_count_ = 0;
};

/// Of any size but `size` if the block is damaged.
std::string expanded_block(std::string_view block, std::size_t size, std::string_view compressor) {
  if (compressor == "vtkZLibDataCompressor") {
    return inflated(block, Wrapper::zlib, static_cast<double>(size));
  }
  if (size > INT_MAX || block.size() > INT_MAX) return {};
  std::string bytes(size, '\0');
  std::size_t written = 0;
  if (compressor == "vtkLZ4DataCompressor") {
    auto* const expand = SharedLibrary("liblz4.so.1", "liblz4-1")
                             .find<int(const char*, char*, int, int)>("LZ4_decompress_safe");
    written = static_cast<std::size_t>(
        std::max(0, expand(block.data(), bytes.data(), static_cast<int>(block.size()),
                           static_cast<int>(size))));
  } else if (compressor == "vtkLZMADataCompressor") {
    using Expand = int(std::uint64_t*, std::uint32_t, const void*, const char*, std::size_t*,
                       std::size_t, char*, std::size_t*, std::size_t);
    auto* const expand =
        SharedLibrary("liblzma.so.5", "liblzma5").find<Expand>("lzma_stream_buffer_decode");
    std::uint64_t memory = 1U << 27U;  // twice what the strongest preset needs
    std::size_t taken = 0;
    expand(&memory, 0, nullptr, block.data(), &taken, block.size(), bytes.data(), &written, size);
  } else {
    throw InputError(fmt::format("its compressor '{}' is not known", compressor.substr(0, 40)));
  }
  bytes.resize(written);
  return bytes;
}

NumberType xml_number_type(std::string_view name, bool big_endian) {
  for (const auto& [prefix, kind] : {std::pair{"Float", 'f'}, {"Int", 'i'}, {"UInt", 'u'}}) {
    for (const std::size_t size : {1U, 2U, 4U, 8U}) {
      const NumberType type{kind, size, big_endian};
      if (type.is_readable() && name == fmt::format("{}{}", prefix, 8 * size)) return type;
    }
  }
  throw InputError(fmt::format("it has '{}' where a type of number belongs", name.substr(0, 30)));
}

Column binary_values(EncodedBytes data, const NumberType& type, pugi::xml_node file,
                     Source& source) {
  const std::size_t width =
      xml_number_type(file.attribute("header_type").as_string("UInt32"), false).size;
  const auto next_size = [&] { return unsigned_from(data.take(width), type.big_endian); };
  const auto spend = [&](std::uint64_t bytes) {
    source.spend_on_values(static_cast<double>(bytes) / static_cast<double>(type.size));
  };
  const std::string_view compressor = file.attribute("compressor").value();
  if (compressor.empty()) {
    const std::string_view bytes = data.take(next_size());
    spend(bytes.size());
    return stored_values(bytes, type);
  }

  const std::uint64_t blocks = next_size();
  const std::uint64_t full = next_size();
  const std::uint64_t last = next_size();
  std::vector<std::uint64_t> stored_sizes;
  while (stored_sizes.size() < blocks) stored_sizes.push_back(next_size());
  std::string bytes;
  for (std::size_t k = 0; k < blocks; ++k) {
    const std::uint64_t size = k + 1 == blocks && last > 0 ? last : full;
    spend(size);
    const std::string block = expanded_block(data.take(stored_sizes[k]), size, compressor);
    if (block.size() != size) throw InputError("its compressed data are damaged");
    bytes += block;
  }
  return stored_values(bytes, type);
}

}  // namespace

Column read_data_array(pugi::xml_node array, std::string_view appended, Source& source) {
  const pugi::xml_node file = array.root().child("VTKFile");
  const bool big_endian = std::string_view(file.attribute("byte_order").value()) == "BigEndian";
  const NumberType type = xml_number_type(array.attribute("type").value(), big_endian);
  const std::string_view format = array.attribute("format").as_string("ascii");
  Column column;
  if (format == "ascii") {
    column = printed_values(array.text().get(), type);
  } else if (format == "binary") {
    column = binary_values({array.text().get(), true}, type, file, source);
  } else if (format == "appended") {
    std::string_view offset = array.attribute("offset").value();  // often padded with spaces
    take_bytes(appended, count_in(take_word(offset)));
    const std::string_view encoding = file.child("AppendedData").attribute("encoding").value();
    column = binary_values({appended, encoding == "base64"}, type, file, source);
  } else {
    throw InputError(fmt::format("an array has the unknown format '{}'", format.substr(0, 30)));
  }
  column.name = array.attribute("Name").value();
  return column;
}

}  // namespace fdverify
