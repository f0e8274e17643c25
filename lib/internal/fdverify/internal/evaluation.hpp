#pragma once

#include "expr/program.hpp"
#include "grid/grid_function.hpp"
#include "grid/time_table.hpp"
