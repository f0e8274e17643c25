#include "expr/build.hpp"

#include <bit>
#include <mutex>

namespace fdverify {
namespace {

struct NodeTable {
  std::mutex mutex;
  std::unordered_multimap<std::uint64_t, std::pair<const Node*, std::weak_ptr<const Node>>> nodes;
};

NodeTable& node_table() {
  static auto* const table = new NodeTable;  // never destroyed: static expressions may outlive it
  return *table;
}

std::uint64_t hash_of(const Node& node) {
  std::uint64_t hash = static_cast<std::uint64_t>(node.op);
  const auto mix = [&hash](std::uint64_t word) {
    hash = (hash + word + 1) * 0x9E3779B97F4A7C15U;
    hash ^= hash >> 29U;
  };
  mix(std::bit_cast<std::uint64_t>(node.value));
  for (const char c : node.function != nullptr ? node.function->name : node.name) {
    mix(static_cast<unsigned char>(c));
  }
  for (const int count : node.partials) mix(static_cast<std::uint64_t>(count));
  for (const Expr& arg : node.args) mix(arg->hash);
  return hash;
}

bool same_node(const Node& a, const Node& b) {
  return a.op == b.op &&
         std::bit_cast<std::uint64_t>(a.value) == std::bit_cast<std::uint64_t>(b.value) &&
         a.name == b.name && a.partials == b.partials && a.function == b.function &&
         a.args == b.args;
}

/// Frees through a queue, because a long sum is a chain deep enough to overflow the stack.
void release_node(const Node* node) {
  {
    NodeTable& table = node_table();
    const std::lock_guard lock(table.mutex);
    auto entry = table.nodes.equal_range(node->hash).first;
    while (entry->second.first != node) ++entry;
    table.nodes.erase(entry);
  }
  thread_local std::vector<const Node*>* queue = nullptr;
  if (queue != nullptr) {
    queue->push_back(node);
    return;
  }
  std::vector<const Node*> pending{node};
  queue = &pending;
  while (!pending.empty()) {
    const Node* next = pending.back();
    pending.pop_back();
    delete next;
  }
  queue = nullptr;
}

}  // namespace

Expr intern(Node node) {
  node.hash = hash_of(node);
  node.has_unknown = node.op == Op::unknown || node.op == Op::indexed;
  node.has_variable = node.op == Op::variable;
  for (const Expr& arg : node.args) {
    node.has_unknown = node.has_unknown || arg->has_unknown;
    node.has_variable = node.has_variable || arg->has_variable;
  }

  NodeTable& table = node_table();
  const std::lock_guard lock(table.mutex);
  const auto [first, last] = table.nodes.equal_range(node.hash);
  for (auto entry = first; entry != last; ++entry) {
    if (!same_node(*entry->second.first, node)) continue;
    if (auto alive = entry->second.second.lock()) return Expr(std::move(alive));
  }
  std::shared_ptr<const Node> made(new Node(std::move(node)), release_node);
  table.nodes.emplace(made->hash, std::pair(made.get(), std::weak_ptr(made)));
  return Expr(std::move(made));
}

}  // namespace fdverify
