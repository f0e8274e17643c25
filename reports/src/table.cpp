// PLACEHOLDER
#include "table.hpp"
