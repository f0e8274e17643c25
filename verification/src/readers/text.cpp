#include "readers/text.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <optional>

#include "fdverify/error.hpp"

namespace fdverify {
namespace {

using namespace std::string_view_literals;

/// Nothing if the bytes are not valid in that encoding.
std::optional<std::string> to_utf8(std::string& bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  const std::unique_ptr<void, int (*)(iconv_t)> closer(converter, iconv_close);
  std::string text;
  std::array<char, 1U << 16U> buffer{};
  char* in = bytes.data();
  std::size_t in_left = bytes.size();
  while (in_left > 0) {
    char* out = buffer.data();
    std::size_t out_left = buffer.size();
    const bool stopped =
        iconv(converter, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1);
    if (stopped && errno != E2BIG) return std::nullopt;
    text.append(buffer.data(), out);
  }
  return text;
}

/// By the byte-order mark, or else by where the zero bytes of ASCII characters fall.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  const std::string_view head = bytes.substr(0, 4096);
  std::array<std::size_t, 4> zeros{};
  for (std::size_t i = 0; i < head.size(); ++i) zeros[i % 4] += head[i] == '\0' ? 1U : 0U;
  const auto mostly = [&](std::size_t k) { return zeros[k] > head.size() / 8; };
  if (mostly(1) && mostly(2)) return mostly(3) ? "UTF-32LE" : "UTF-32BE";
  if (mostly(1) && mostly(3)) return "UTF-16LE";
  if (mostly(0) && mostly(2)) return "UTF-16BE";
  return nullptr;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == text.npos) return;
  for (std::size_t i = kept; i < text.size(); ++i) {
    if (text[i] != '\r') {
      text[kept++] = text[i];
    } else if (text[i + 1] != '\n') {
      text[kept++] = '\n';
    }
  }
  text.resize(kept);
}

}  // namespace

std::string read_bytes(const std::filesystem::path& file, double limit_bytes) {
  const bool piped = file == "-";
  const std::string name = piped ? "standard input" : file.string();
  const auto unreadable = [&] {
    return InputError(
        fmt::format("{}: cannot read it: {}", name, std::generic_category().message(errno)));
  };
  const auto check_size = [&](std::uintmax_t size) {
    if (static_cast<double>(size) <= limit_bytes) return;
    throw InputError(fmt::format("{}: larger than the limit of {:g} bytes", name, limit_bytes));
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened(
      piped ? nullptr : std::fopen(file.c_str(), "rbe"), std::fclose);
  std::FILE* stream = piped ? stdin : opened.get();
  if (stream == nullptr) throw unreadable();

  std::string bytes;
  std::error_code no_size;
  if (const std::uintmax_t size = std::filesystem::file_size(file, no_size); !no_size) {
    check_size(size);
    bytes.reserve(size);
  }
  std::array<char, 1U << 16U> buffer{};
  while (std::feof(stream) == 0) {
    bytes.append(buffer.data(), std::fread(buffer.data(), 1, buffer.size(), stream));
    if (std::ferror(stream) != 0) throw unreadable();
    check_size(bytes.size());
  }
  return bytes;
}

std::string decode_text(std::string bytes, const std::string& name) {
  const auto ascii = [](char c) { return static_cast<unsigned char>(c) < 0x80; };
  std::optional<std::string> text;
  if (const char* encoding = wide_encoding(bytes)) {
    text = to_utf8(bytes, encoding);
  } else if (std::all_of(bytes.begin(), bytes.end(), ascii)) {
    text = std::move(bytes);
  } else {
    text = to_utf8(bytes, "UTF-8");
    if (!text) text = to_utf8(bytes, "WINDOWS-1252");
  }
  if (!text || text->find('\0') != std::string::npos) {
    throw InputError(name + ": this is not text, or it is damaged; save it as UTF-8");
  }
  while (text->starts_with("\uFEFF")) text->erase(0, 3);
  if (text->ends_with('\x1A')) text->pop_back();  // the end-of-file mark of DOS
  unify_line_ends(*text);
  return std::move(*text);
}

}  // namespace fdverify
