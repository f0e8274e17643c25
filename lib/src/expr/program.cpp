#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cmath>

#include "fdverify/error.hpp"
#include "fdverify/internal/evaluation.hpp"
#include "fdverify/internal/expression.hpp"
#include "kernels/combine.hpp"

namespace fdverify {

struct Instruction {
  Op op;
  const Function* function;
  std::vector<std::size_t> args;  // slots
  std::size_t slot;
  std::size_t block = 0;
};

namespace {

constexpr std::size_t block_size = 256;  // points at a time: a few blocks stay in the L1 cache
constexpr std::size_t most_arguments = 16;

/// `value(slot)` supplies the arguments.
template <class Value>
double compute(const Instruction& in, Value value) {
  switch (in.op) {
    case Op::add:
      return value(in.args[0]) + value(in.args[1]);
    case Op::subtract:
      return value(in.args[0]) - value(in.args[1]);
    case Op::multiply:
      return value(in.args[0]) * value(in.args[1]);
    case Op::divide:
      return value(in.args[0]) / value(in.args[1]);
    case Op::power:
      return std::pow(value(in.args[0]), value(in.args[1]));
    case Op::negate:
      return -value(in.args[0]);
    default:
      std::array<double, most_arguments> numbers;
      for (std::size_t k = 0; k < in.args.size(); ++k) numbers[k] = value(in.args[k]);
      return in.function->value({numbers.data(), in.args.size()});
  }
}

void compute_block(const Instruction& in, const double* const* arrays, const double* scalars,
                   double* out, std::size_t size) {
  using kernels::Arithmetic;
  const kernels::Operand a{arrays[in.args.front()], scalars[in.args.front()]};
  const kernels::Operand b{arrays[in.args.back()], scalars[in.args.back()]};
  switch (in.op) {
    case Op::add:
      return kernels::elementwise(Arithmetic::add, a, b, {out, size});
    case Op::subtract:
      return kernels::elementwise(Arithmetic::subtract, a, b, {out, size});
    case Op::multiply:
      return kernels::elementwise(Arithmetic::multiply, a, b, {out, size});
    case Op::divide:
      return kernels::elementwise(Arithmetic::divide, a, b, {out, size});
    case Op::negate:
      return kernels::elementwise(Arithmetic::multiply, a, {.value = -1}, {out, size});
    default:
      for (std::size_t i = 0; i < size; ++i) {
        out[i] = compute(
            in, [&](std::size_t s) { return arrays[s] != nullptr ? arrays[s][i] : scalars[s]; });
      }
  }
}

bool has_exact_inverse(double value) {
  int exponent = 0;
  return std::abs(std::frexp(value, &exponent)) == 0.5 && std::isnormal(1 / value);
}

/// Gives each instruction a block, reusing those whose last reader has run. Returns their number.
std::size_t assign_blocks(std::vector<Instruction>& instructions, std::size_t slots) {
  std::vector<const Instruction*> last_reader(slots);
  for (const Instruction& in : instructions) {
    for (const std::size_t arg : in.args) last_reader[arg] = &in;
  }
  std::vector<const Instruction*> writer(slots);
  std::vector<std::size_t> spare;
  std::size_t blocks = 0;
  for (Instruction& in : instructions) {
    if (spare.empty()) spare.push_back(blocks++);
    in.block = spare.back();
    spare.pop_back();
    writer[in.slot] = &in;
    for (const std::size_t arg : in.args) {
      if (last_reader[arg] != &in || writer[arg] == nullptr) continue;
      spare.push_back(writer[arg]->block);
      writer[arg] = nullptr;
    }
  }
  return blocks;
}

}  // namespace

struct Program::Code {
  std::vector<Instruction> instructions;
  std::size_t inputs = 0;  // they have the first slots
  std::size_t result = 0;
  std::size_t blocks = 0;
};

Program::Program(const Expr& e, const std::vector<Expr>& inputs) : scalars_(inputs.size()) {
  auto code = std::make_shared<Code>();
  code->inputs = inputs.size();
  ExprMap<std::size_t> slots;
  for (std::size_t i = 0; i < inputs.size(); ++i) slots.emplace(inputs[i], i);
  std::vector<bool> varies(inputs.size(), true);

  const auto constant = [&](double value) {
    scalars_.push_back(value);
    varies.push_back(false);
    return scalars_.size() - 1;
  };
  const auto emit = [&](Op op, const Function* function, std::vector<std::size_t> args) {
    assert(args.size() <= most_arguments);
    Instruction in{op, function, std::move(args), constant(0)};
    if (std::ranges::any_of(in.args, [&](std::size_t s) { return varies[s]; })) {
      varies.back() = true;
      code->instructions.push_back(std::move(in));
    } else {
      scalars_.back() = compute(in, [&](std::size_t s) { return scalars_[s]; });
    }
    return scalars_.size() - 1;
  };
  const auto translate = [&](const Expr& node) {
    if (node->op == Op::number || node->op == Op::parameter) return constant(node->value);
    if (node->args.empty() || node->op == Op::indexed || node->op == Op::derivative) {
      throw InputError(fmt::format("'{}' has no value here", to_string(node)));
    }
    std::vector<std::size_t> args;
    args.reserve(node->args.size());
    for (const Expr& arg : node->args) args.push_back(slots.at(arg));
    if (node->op == Op::divide && !varies[args[1]] && has_exact_inverse(scalars_[args[1]])) {
      return emit(Op::multiply, nullptr, {args[0], constant(1 / scalars_[args[1]])});
    }
    const double power = node->op == Op::power && !varies[args[1]] ? scalars_[args[1]] : 0;
    if (power != 2 && power != 3 && power != 4) return emit(node->op, node->function, args);
    const std::size_t squared = emit(Op::multiply, nullptr, {args[0], args[0]});
    return power == 2 ? squared
                      : emit(Op::multiply, nullptr, {squared, power == 3 ? args[0] : squared});
  };
  for (const Expr& node : post_order({e}, [&](const Expr& n) { return slots.contains(n); })) {
    if (!slots.contains(node)) slots.emplace(node, translate(node));
  }
  code->result = slots.at(e);
  code->blocks = assign_blocks(code->instructions, scalars_.size());
  blocks_.resize(code->blocks * block_size);
  arrays_.resize(scalars_.size());
  code_ = std::move(code);
}

double Program::operator()(std::span<const double> inputs) {
  assert(inputs.size() == code_->inputs);
  double* const scalars = scalars_.data();
  for (std::size_t i = 0; i < inputs.size(); ++i) scalars[i] = inputs[i];
  for (const Instruction& in : code_->instructions) {
    scalars[in.slot] = compute(in, [scalars](std::size_t s) { return scalars[s]; });
  }
  return scalars[code_->result];
}

void Program::evaluate(std::span<const std::span<const double>> inputs, std::span<double> out) {
  assert(inputs.size() == code_->inputs);
  if (out.empty()) return;
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    assert(inputs[i].size() == 1 || inputs[i].size() >= out.size());
    scalars_[i] = inputs[i][0];
    arrays_[i] = inputs[i].size() == 1 ? nullptr : inputs[i].data();
  }
  for (const Instruction& in : code_->instructions) {
    const bool array =
        std::ranges::any_of(in.args, [&](std::size_t s) { return arrays_[s] != nullptr; });
    arrays_[in.slot] = array ? &blocks_[in.block * block_size] : nullptr;
    if (!array) scalars_[in.slot] = compute(in, [&](std::size_t s) { return scalars_[s]; });
  }
  if (arrays_[code_->result] == nullptr) {
    std::fill(out.begin(), out.end(), scalars_[code_->result]);
    return;
  }
  for (std::size_t start = 0; start < out.size(); start += block_size) {
    const std::size_t size = std::min(block_size, out.size() - start);
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      if (arrays_[i] != nullptr) arrays_[i] = inputs[i].data() + start;
    }
    for (const Instruction& in : code_->instructions) {
      if (arrays_[in.slot] == nullptr) continue;
      double* const block =
          in.slot == code_->result ? &out[start] : &blocks_[in.block * block_size];
      compute_block(in, arrays_.data(), scalars_.data(), block, size);
    }
    if (code_->result < code_->inputs) std::copy_n(arrays_[code_->result], size, &out[start]);
  }
}

double evaluate(const Expr& e, const Values& variables) {
  if (e->op == Op::number) return e->value;
  std::vector<Expr> inputs;
  std::vector<double> values;
  for (const Expr& node : post_order({e})) {
    if (!node->args.empty() || node->op == Op::number) continue;
    if (const auto found = variables.find(partial_name(node->name, node->partials));
        found != variables.end()) {
      inputs.push_back(node);
      values.push_back(found->second);
    }
  }
  return Program(e, inputs)(values);
}

std::optional<double> constant_value(const Expr& e) {
  if (e->has_variable || e->has_unknown) return std::nullopt;
  return evaluate(e);
}

}  // namespace fdverify
