#pragma once

#include "problem/keyed.hpp"
#include "problem/manufacture.hpp"
