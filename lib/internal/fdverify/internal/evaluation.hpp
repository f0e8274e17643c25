#pragma once

#include "expr/grid_function.hpp"
#include "expr/program.hpp"
#include "expr/time_table.hpp"
