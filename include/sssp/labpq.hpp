// Part of sssp.hpp: the lazy-batched priority queue.

#ifndef SSSP_LABPQ_HPP
#define SSSP_LABPQ_HPP

#include <cstdint>
#include <type_traits>
#include <utility>
#include <vector>

#include "arrays.hpp"
#include "options.hpp"
#include "query.hpp"

namespace sssp {

// A queue of the ids of `keys`, as sssp_labpq. The keys stay the caller's: change one, then update
// its id. Updates may come from any threads at once, and every other call runs alone.
template <class Key>
class labpq {
  using ids = std::vector<std::uint32_t>;

 public:
  template <class Keys, class = std::enable_if_t<!std::is_same_v<std::decay_t<Keys>, labpq>>>
  explicit labpq(Keys &&keys, sssp_labpq_kind kind = SSSP_LABPQ_TREE, const options &how = {}) {
    if constexpr (detail::require_borrowing<Keys>()) {
      const span<const Key> all(keys);
      universe_ = all.size();
      check(sssp_labpq_create(kind, universe_, all.data(), type_of<Key>(), &how,
                              detail::receiver(handle_)));
    }
  }

  sssp_labpq *get() const noexcept { return handle_.get(); }

  void update(std::uint64_t id) { check(sssp_labpq_update(get(), id)); }
  void update_batch(span<const std::uint32_t> changed) {
    check(sssp_labpq_update_batch(get(), changed.data(), changed.size()));
  }
  void remove(span<const std::uint32_t> gone) {
    check(sssp_labpq_remove(get(), gone.data(), gone.size()));
  }

  // Takes out every member whose key is at most `threshold`, in any order.
  ids extract(Key threshold = unreachable<Key>) {
    ids found;
    extract(threshold, found);
    return found;
  }

  // Into a vector that repeated calls reuse, which is resized.
  void extract(Key threshold, ids &found) {
    std::uint64_t count = 0;
    const auto attempt = [&] {
      return sssp_labpq_extract(get(), &threshold, found.data(), found.size(), &count);
    };
    const sssp_status status = attempt();
    if (status != SSSP_ERR_BUFFER) check(status);
    found.resize(count);
    if (status == SSSP_ERR_BUFFER) check(attempt());
  }

  std::uint64_t size() { return ask<std::uint64_t>(sssp_labpq_size); }
  bool empty() { return size() == 0; }
  // Of an empty queue, these three are unreachable<Key>.
  Key minimum() { return ask<Key>(sssp_labpq_minimum); }
  Key rank(std::uint64_t rho) { return ask<Key>(sssp_labpq_rank, rho); }
  Key min_sum() { return ask<Key>(sssp_labpq_min_sum); }

  // Folds every member into `sum`, in any order, by sum = fold(sum, id, key).
  template <class Sum, class Fold>
  Sum reduce(Sum sum, Fold fold) {
    const options none;
    detail::callbacks calls(none);
    auto add = [&](std::uint64_t id, Key key) {
      calls.guard([&] { sum = fold(std::move(sum), id, key); });
    };
    const sssp_labpq_fold each = [](void *data, std::uint64_t id, const void *key) {
      (*static_cast<decltype(add) *>(data))(id, *static_cast<const Key *>(key));
    };
    calls.run([&](auto *) { return sssp_labpq_reduce(get(), each, &add); });
    return sum;
  }

  // Gives each id a value for min_sum; with none, takes the values away.
  void set_values(span<const Key> values) {
    check(sssp_labpq_set_values(get(), values_for(values, universe_)));
  }

  // Says where the keys and any values now are, as after their vectors have grown.
  void grow(span<const Key> keys, span<const Key> values = {}) {
    check(sssp_labpq_grow(get(), keys.size(), keys.data(), values_for(values, keys.size())));
    universe_ = keys.size();
  }

 private:
  static const Key *values_for(span<const Key> values, std::size_t universe) {
    return values.empty() ? nullptr : detail::room("values", values, universe);
  }

  template <class Answer, class Function, class... Arguments>
  Answer ask(Function function, Arguments... arguments) {
    Answer answer;
    check(function(get(), arguments..., &answer));
    return answer;
  }

  detail::handle<sssp_labpq> handle_;
  std::size_t universe_ = 0;
};

template <class Key>
labpq(labpq<Key> &&) -> labpq<Key>;
template <class Keys>
labpq(Keys &&, sssp_labpq_kind = 0, const options & = {})
    -> labpq<std::conditional_t<detail::is_contiguous<Keys>,
                                std::remove_const_t<detail::item<Keys>>, double>>;

} // namespace sssp

#endif
