#pragma once

#include <set>
#include <string>

namespace fdverify {

/// "nu" for "ν", and empty for anything but one Greek letter.
std::string greek_name(std::string_view letter);
bool is_greek_name(const std::string& name);

/// Hands out names that are legal and distinct in every language printed, even one that ignores
/// case.
class Identifiers {
 public:
  /// Without underscores, boundary_left becomes boundaryLeft, and a name that is taken gains a 0.
  explicit Identifiers(bool underscores = true) : underscores_(underscores) {}

  /// The name itself if it is free, or the nearest that is: lambda_ for lambda, T_ beside t.
  std::string take(const std::string& wanted);

 private:
  bool underscores_;
  std::set<std::string> taken_;
};

}  // namespace fdverify
