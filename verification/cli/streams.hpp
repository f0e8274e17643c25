#pragma once

#include <string_view>

namespace fdverify::cli {

/// From now on, what is printed to a standard stream that is closed, or whose reader has gone, is
/// dropped, and the work goes on. Under GitHub Actions nothing printed reads as a workflow command.
/// `json` says that standard output is JSON.
void guard_streams(bool json);

/// For the commands that are meant.
void print_workflow_commands(int descriptor, std::string_view commands);

}  // namespace fdverify::cli
