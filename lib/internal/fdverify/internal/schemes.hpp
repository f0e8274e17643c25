#pragma once

#include "schemes/lines/catalogue.hpp"
#include "schemes/lines/time/butcher.hpp"
#include "schemes/registry/registry.hpp"
