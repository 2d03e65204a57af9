// Part of sssp.hpp: numbers, and the caller's arrays of them.

#ifndef SSSP_ARRAYS_HPP
#define SSSP_ARRAYS_HPP

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <limits>
#include <type_traits>
#include <utility>
#ifdef __cpp_lib_ranges
#include <ranges>
#endif

#include "error.hpp"

namespace sssp {

// The sssp_type of a number.
template <class T>
constexpr sssp_type type_of() {
  static_assert(std::is_arithmetic_v<T> && (sizeof(T) == 4 || sizeof(T) == 8),
                "sssp takes numbers of 32 or 64 bits");
  if (std::is_floating_point_v<T>) return sizeof(T) == 4 ? SSSP_F32 : SSSP_F64;
  if (std::is_signed_v<T>) return sizeof(T) == 4 ? SSSP_I32 : SSSP_I64;
  return sizeof(T) == 4 ? SSSP_U32 : SSSP_U64;
}

// The distance of a vertex that is not reached.
template <class T>
inline constexpr T unreachable = std::numeric_limits<T>::has_infinity
                                     ? std::numeric_limits<T>::infinity()
                                     : (std::numeric_limits<T>::max)();

namespace detail {

// The items of a contiguous container, with their const; void for anything else.
template <class Container>
auto item_of(Container &items, int) -> decltype(void(std::size(items)), std::data(items));
template <class Other>
void *item_of(Other &, long);
template <class Container>
using item = std::remove_pointer_t<decltype(detail::item_of(std::declval<Container &>(), 0))>;

template <class Container>
inline constexpr bool is_contiguous = !std::is_void_v<item<Container>>;

// Spans, the standard's and other libraries', name an element_type. Containers do not.
template <class T, class = void>
#ifdef __cpp_lib_ranges
inline constexpr bool is_span = std::ranges::enable_borrowed_range<T>;
#else
inline constexpr bool is_span = false;
#endif
template <class T>
inline constexpr bool is_span<T, std::void_t<typename T::element_type>> =
    std::is_trivially_copyable_v<T>;

// Whether the items stay when the argument has gone.
template <class Argument>
inline constexpr bool outlasts =
    std::is_lvalue_reference_v<Argument> || is_span<std::decay_t<Argument>>;

template <class Argument, class T>
inline constexpr bool lends = outlasts<Argument> && (std::is_same_v<item<Argument>, T> ||
                                                     std::is_same_v<const item<Argument>, T>);

// Some types have data() and yet gaps between their items, as a row of an Eigen matrix does.
template <class Container>
auto has_gaps(Container &items, int) -> decltype(&*std::prev(std::end(items)) != std::data(items)) {
  const auto count = std::size(items);
  return count > 0 && &*std::prev(std::end(items)) != std::data(items) + (count - 1);
}
template <class Container>
bool has_gaps(Container &, long) {
  return false;
}

} // namespace detail

// Packed items that the caller keeps alive: any contiguous container, or a pointer and a size.
template <class T>
class span {
 public:
  using element_type = T;
  span() = default;
  span(T *data, std::size_t size) noexcept : data_(data), size_(size) {}
  template <class Container, class = std::enable_if_t<detail::lends<Container, T>>>
  span(Container &&items) : span(std::data(items), static_cast<std::size_t>(std::size(items))) {
    if (detail::has_gaps(items, 0)) {
      throw error(SSSP_ERR_ARGUMENT, "the container has gaps between its items; copy it");
    }
  }

  T *data() const noexcept { return data_; }
  std::size_t size() const noexcept { return size_; }
  bool empty() const noexcept { return size_ == 0; }
  T *begin() const noexcept { return data_; }
  T *end() const noexcept { return data_ + size_; }
  T &operator[](std::size_t index) const noexcept { return data_[index]; }

 private:
  T *data_ = nullptr;
  std::size_t size_ = 0;
};

// Numbers that the caller keeps alive and a graph reads, packed or evenly spaced.
template <class T>
class view {
 public:
  using value_type = T;
  view(const T *data, std::size_t size, std::uint32_t stride_in_bytes = 0) noexcept
      : array_{data, type_of<T>(), stride_in_bytes}, size_(size) {}
  sssp_array get() const noexcept { return array_; }
  std::size_t size() const noexcept { return size_; }

 private:
  sssp_array array_;
  std::size_t size_;
};

namespace detail {

template <class T>
inline constexpr bool is_view = false;
template <class T>
inline constexpr bool is_view<view<T>> = true;

template <class Argument>
inline constexpr bool is_array = is_view<std::decay_t<Argument>> || is_contiguous<Argument>;
template <class Argument>
inline constexpr bool stays = is_view<std::decay_t<Argument>> || outlasts<Argument>;
template <class... Arguments>
inline constexpr bool can_borrow = (is_array<Arguments> && ...) && (stays<Arguments> && ...);

// Whether they can be borrowed. If not, it stops the compiler with the one reason.
template <class... Arguments>
constexpr bool require_borrowing() {
  constexpr bool fit = (is_array<Arguments> && ...);
  static_assert(fit,
                "sssp needs contiguous arrays, such as a vector, an array or a span; for a pointer "
                "pass sssp::span(pointer, size), and copy a deque or a list into a vector");
  static_assert(!fit || can_borrow<Arguments...>,
                "sssp borrows its arrays, and a temporary would be gone; give it a name");
  return can_borrow<Arguments...>;
}

template <class T>
view<T> borrow(view<T> numbers) {
  return numbers;
}
template <class Container, class = std::enable_if_t<is_contiguous<Container>>>
view<std::remove_const_t<item<Container>>> borrow(Container &&numbers) {
  const span<const item<Container>> items(numbers);
  return {items.data(), items.size()};
}

template <class Numbers>
using element = typename decltype(detail::borrow(std::declval<Numbers>()))::value_type;

} // namespace detail

// One member of each item of a container, as in sssp::column(arcs, &arc::weight).
template <class Container, class T, class Item>
view<std::remove_const_t<T>> column(Container &&items, T Item::*member) {
  if constexpr (detail::require_borrowing<Container>()) {
    const T *first = std::size(items) ? &(std::data(items)->*member) : nullptr;
    return {first, std::size(items), sizeof(*std::data(items))};
  } else {
    return {nullptr, 0};
  }
}

} // namespace sssp

#endif
