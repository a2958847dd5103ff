#pragma once

#include <memory>
#include <vector>

namespace shapespline::detail {

/// An allocator whose `resize` leaves new elements unset.
template <class T>
struct UnsetAllocator : std::allocator<T> {
  static_assert(std::is_trivially_destructible_v<T>);
  template <class U>
  struct rebind { // NOLINT(readability-identifier-naming): the standard's name
    using other = UnsetAllocator<U>;
  };
  template <class U>
  void construct(U* /*place*/) {}
  template <class U, class Value>
  void construct(U* place, Value&& value) {
    ::new (static_cast<void*>(place)) U(std::forward<Value>(value));
  }
};

/// A vector for plain data that is about to be overwritten. Clearing it first would cost a tenth of
/// the tuned path's time, and would fault its pages in on one thread.
template <class T>
using Buffer = std::vector<T, UnsetAllocator<T>>;

} // namespace shapespline::detail
