#pragma once

#include "support/names.hpp"
#include "support/caret.hpp"
