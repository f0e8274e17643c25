#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fdverify {

/// Whether the line starts with #, %, ! or //.
bool is_comment(std::string_view line);

/// The line without its comment mark.
std::string_view comment_text(std::string_view line);

/// Whether the line only draws a rule, or is empty.
bool is_rule(std::string_view line);

/// The line with ASCII in place of Unicode minus signs, spaces and box drawing.
std::string plain_line(std::string_view line);

/// Replaces `fields` by those of the line, without their margins and quotes, and without a comment
/// at the end. The separator ' ' stands for any run of spaces and tabs.
void split_fields(std::string_view line, char separator, std::vector<std::string_view>& fields);

/// The one of & | ; tab , and space that makes the best rows of numbers out of these lines.
char find_separator(const std::vector<std::string>& lines);

}  // namespace fdverify
