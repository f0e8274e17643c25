#pragma once

#include "support/parallel.hpp"
