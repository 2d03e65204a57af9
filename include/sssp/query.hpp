// Part of sssp.hpp: what is asked, and the shapes of an answer.

#ifndef SSSP_QUERY_HPP
#define SSSP_QUERY_HPP

#include <cstdint>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "arrays.hpp"

namespace sssp {

// What is asked, as in sssp_query.
template <class Distance>
struct query {
  std::vector<std::uint64_t> sources;
  std::vector<std::uint64_t> targets;
  std::optional<Distance> cutoff;
  sssp_algorithm algorithm = SSSP_ALGORITHM_AUTO;
  std::uint64_t rho = SSSP_AUTO;
  double delta = SSSP_AUTO;
  // Whether the result is to have these.
  bool parents = false;
  bool parent_arcs = false;
  bool nearest_sources = false;
  // Where each source starts; if empty, at 0.
  std::vector<Distance> source_distances{};
  sssp_batch batch = SSSP_BATCH_NONE;
  // One for each vertex, or none. They are borrowed, so that a loop of searches copies nothing.
  span<const Distance> potentials{};
  std::uint64_t nearest_targets = 0;
  // Whether the result is to have the order.
  bool order = false;
};

// An entry for each vertex, or the rows of a batch one after another, as in sssp_output. What was
// not asked for is empty.
template <class Distance>
struct result {
  std::vector<Distance> distances;
  std::vector<std::uint64_t> parents;
  std::vector<std::uint64_t> parent_arcs;
  std::vector<std::uint64_t> nearest_sources;
  // The vertices that have a distance, each after its parent; then SSSP_NONE, unless it is sparse.
  std::vector<std::uint64_t> order{};

  // A structured binding takes the first four.
  template <std::size_t I>
  auto &get() {
    return std::get<I>(std::tie(distances, parents, parent_arcs, nearest_sources));
  }
  template <std::size_t I>
  const auto &get() const {
    return const_cast<result *>(this)->template get<I>();
  }
};

// Entry i is about vertices[i]. Those are the vertices that have a distance, in rising order.
template <class Distance>
struct sparse_result : result<Distance> {
  std::vector<std::uint64_t> vertices;
};

// The caller's own storage for a result; leave empty what is not wanted. With `vertices` the
// result is sparse, and every array needs as much room as that one has.
template <class Distance>
struct output {
  span<Distance> distances{};
  span<std::uint64_t> parents{};
  span<std::uint64_t> parent_arcs{};
  span<std::uint64_t> nearest_sources{};
  span<std::uint64_t> vertices{};
  span<std::uint64_t> order{};
};

// The answer for one source of a batch, as in sssp_row. It lasts until the callable returns.
template <class Distance>
struct row {
  std::uint64_t index;
  span<const Distance> distances;
  span<const std::uint64_t> parents;
  span<const std::uint64_t> parent_arcs;
  span<const std::uint64_t> vertices;
  span<const std::uint64_t> order{};

  // A structured binding takes the first five.
  template <std::size_t I>
  auto &get() {
    return std::get<I>(std::tie(index, distances, parents, parent_arcs, vertices));
  }
  template <std::size_t I>
  const auto &get() const {
    return const_cast<row *>(this)->template get<I>();
  }
};

// One shortest path: its vertices, both ends included, and the arcs between. Both are empty if
// there is no path.
template <class Distance>
struct route {
  Distance distance;
  std::vector<std::uint64_t> vertices;
  std::vector<std::uint64_t> arcs;
};

namespace detail {

inline void check_paired(const char *name, std::size_t count, const char *other,
                         std::size_t wanted) {
  if (count == wanted) return;
  throw error(SSSP_ERR_ARGUMENT, "there are " + std::to_string(count) + " " + name + " for " +
                                     std::to_string(wanted) + " " + other);
}

template <class Distance>
sssp_query plain(const query<Distance> &asked, std::size_t vertices) {
  if (!asked.potentials.empty())
    check_paired("potentials", asked.potentials.size(), "vertices", vertices);
  const auto &starts = asked.source_distances;
  if (!starts.empty())
    check_paired("source_distances", starts.size(), "sources", asked.sources.size());
  auto made = sized<sssp_query>();
  made.distance_type = type_of<Distance>();
  made.algorithm = asked.algorithm;
  made.rho = asked.rho;
  made.delta = asked.delta;
  made.sources = asked.sources.data();
  made.num_sources = asked.sources.size();
  made.targets = asked.targets.data();
  made.num_targets = asked.targets.size();
  made.cutoff = asked.cutoff ? &*asked.cutoff : nullptr;
  made.source_distances = starts.empty() ? nullptr : starts.data();
  made.batch = asked.batch;
  made.potentials = asked.potentials.empty() ? nullptr : asked.potentials.data();
  made.nearest_targets = asked.nearest_targets;
  return made;
}

// The start of `storage`, which must have room for that many entries.
template <class T>
T *room(const char *name, span<T> storage, std::size_t entries) {
  if (storage.size() < entries) {
    throw error(SSSP_ERR_BUFFER, std::string(name) + " has room for " +
                                     std::to_string(storage.size()) + " entries, and needs " +
                                     std::to_string(entries));
  }
  return storage.data();
}

template <class Distance>
sssp_output plain(const output<Distance> &into, std::size_t entries) {
  const auto wanted = [=](const char *name, auto storage) {
    return storage.empty() ? nullptr : detail::room(name, storage, entries);
  };
  auto made = sized<sssp_output>();
  made.distances = wanted("distances", into.distances);
  made.parents = wanted("parents", into.parents);
  made.parent_arcs = wanted("parent_arcs", into.parent_arcs);
  made.nearest_sources = wanted("nearest_sources", into.nearest_sources);
  made.vertices = wanted("vertices", into.vertices);
  made.order = wanted("order", into.order);
  made.capacity = into.vertices.size();
  return made;
}

template <class Distance>
row<Distance> row_of(const sssp_row &given) {
  const auto entries = [&](auto *first) { return span(first, first ? given.count : 0); };
  return {given.index,
          entries(static_cast<const Distance *>(given.distances)),
          entries(given.parents),
          entries(given.parent_arcs),
          entries(given.vertices),
          entries(given.order)};
}

// Room for an answer of unknown length. It is not cleared, so only what is written costs time.
template <class T>
class scratch {
 public:
  explicit scratch(std::size_t size) : items_(new T[size]), size_(size) {}
  span<T> all() const noexcept { return {items_.get(), size_}; }
  std::vector<T> first(std::size_t count) const {
    return std::vector<T>(items_.get(), items_.get() + (size_ ? count : 0));
  }

 private:
  std::unique_ptr<T[]> items_;
  std::size_t size_;
};

template <std::size_t I, class Answer>
struct bound_member {
  using type = std::remove_reference_t<decltype(std::declval<Answer &>().template get<I>())>;
};

} // namespace detail
} // namespace sssp

// So that a structured binding keeps working when an answer gains a member.
template <class Distance>
struct std::tuple_size<sssp::result<Distance>> : std::integral_constant<std::size_t, 4> {};
template <class Distance>
struct std::tuple_size<sssp::row<Distance>> : std::integral_constant<std::size_t, 5> {};
template <std::size_t I, class Distance>
struct std::tuple_element<I, sssp::result<Distance>>
    : sssp::detail::bound_member<I, sssp::result<Distance>> {};
template <std::size_t I, class Distance>
struct std::tuple_element<I, sssp::row<Distance>>
    : sssp::detail::bound_member<I, sssp::row<Distance>> {};

#endif
