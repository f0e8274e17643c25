#pragma once

#include <concepts>
#include <functional>
#include <memory>
#include <optional>
#include <utility>

namespace fdverify {

/// A value that is given outright, or measured when it is first read. Copies share the one
/// measurement. Not for use from several threads.
template <class T>
class Lazy {
 public:
  Lazy() = default;
  // NOLINTBEGIN(google-explicit-constructor): evidence is written as plain initialisers
  template <std::convertible_to<T> Value>
  Lazy(Value value) {
    state_->value.emplace(std::move(value));
  }
  template <std::invocable Measure>
  Lazy(Measure measure) {
    state_->measure = std::move(measure);
  }
  // NOLINTEND(google-explicit-constructor)

  const T& operator*() const {
    if (!state_->value) state_->value.emplace(state_->measure ? state_->measure() : T{});
    return *state_->value;
  }
  const T* operator->() const { return &**this; }

 private:
  struct State {
    std::function<T()> measure;
    std::optional<T> value;
  };
  std::shared_ptr<State> state_ = std::make_shared<State>();
};

}  // namespace fdverify
