#pragma once

#include "kernels/aligned.hpp"
#include "kernels/norms.hpp"
