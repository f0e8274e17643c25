#pragma once

#include "expr/node.hpp"

namespace fdverify {

/// The one shared node equal to this one, with its derived fields filled in.
Expr intern(Node node);

}  // namespace fdverify
