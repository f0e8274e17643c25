#pragma once

#include "expr/formula.hpp"
#include "expr/functions.hpp"
#include "expr/lexer.hpp"
#include "expr/node.hpp"
#include "expr/parser.hpp"
#include "expr/terms.hpp"
