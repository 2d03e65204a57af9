// Part of sssp.hpp: graphs, and their searches.

#ifndef SSSP_GRAPH_HPP
#define SSSP_GRAPH_HPP

#include <cstdint>
#include <initializer_list>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "arrays.hpp"
#include "flows.hpp"
#include "options.hpp"
#include "query.hpp"

namespace sssp {
namespace detail {

template <class T>
using unless_options = std::enable_if_t<!std::is_convertible_v<T, const options &>>;

template <class Offset, class Target>
sssp_csr csr_of(view<Offset> offsets, view<Target> targets, sssp_array weights, std::size_t count) {
  static_assert(std::is_integral_v<Offset> && std::is_integral_v<Target>,
                "offsets and targets are integers");
  if (offsets.size() == 0) {
    throw error(SSSP_ERR_ARGUMENT, "offsets needs one element more than there are vertices");
  }
  check_paired("weights", count, "targets", targets.size());
  auto csr = sized<sssp_csr>();
  csr.num_vertices = offsets.size() - 1;
  csr.num_edges = targets.size();
  csr.offsets = offsets.get();
  csr.targets = targets.get();
  csr.weights = weights;
  return csr;
}

template <class Offset, class Target, class Weight>
sssp_csr csr_of(view<Offset> offsets, view<Target> targets, view<Weight> weights) {
  return detail::csr_of(offsets, targets, weights.get(), weights.size());
}

} // namespace detail

// A graph over the caller's arrays, which must stay alive for as long as it does, and unchanged but
// for an update. Distances have the type of the weights unless another is named.
template <class Weight>
class graph {
  using ids = std::vector<std::uint64_t>;

 public:
  template <class Offsets, class Targets, class Weights,
            class = std::enable_if_t<detail::can_borrow<Offsets, Targets, Weights>>,
            class = std::enable_if_t<std::is_same_v<detail::element<Weights>, Weight>>>
  graph(Offsets &&offsets, Targets &&targets, Weights &&weights, const options &how = {})
      : graph(detail::csr_of(detail::borrow(offsets), detail::borrow(targets),
                             detail::borrow(weights)),
              how) {}

  // Every weight is 1.
  template <class Offsets, class Targets,
            class = std::enable_if_t<detail::can_borrow<Offsets, Targets>>>
  graph(Offsets &&offsets, Targets &&targets, const options &how = {})
      : graph(detail::csr_of(detail::borrow(offsets), detail::borrow(targets),
                             {nullptr, type_of<Weight>(), 0}, detail::borrow(targets).size()),
              how) {}

  // For all that sssp_csr can say, such as an index base of 1.
  explicit graph(const sssp_csr &csr, const options &how = {}) {
    sssp::call(how, [&](auto *plain) {
      return sssp_graph_from_csr(&csr, plain, detail::receiver(handle_));
    });
  }

  explicit graph(detail::handle<sssp_graph> handle) noexcept : handle_(std::move(handle)) {}

  sssp_graph *get() const noexcept { return handle_.get(); }
  sssp_graph_info describe() const {
    auto info = detail::sized<sssp_graph_info>();
    check(sssp_graph_describe(get(), &info));
    return info;
  }

  template <class Distance = Weight>
  std::vector<Distance> distances(std::uint64_t source, const options &how = {}) const {
    std::vector<Distance> found;
    distances(source, found, how);
    return found;
  }

  // Into a vector that repeated queries reuse, which is resized.
  template <class Distance, class Allocator>
  void distances(std::uint64_t source, std::vector<Distance, Allocator> &found,
                 const options &how = {}) const {
    found.resize(vertices());
    distances(source, span<Distance>(found), how);
  }

  // Into any other contiguous storage, which has room for each vertex.
  template <class Storage, class = detail::unless_options<Storage>>
  void distances(std::uint64_t source, Storage &&found, const options &how = {}) const {
    if constexpr (detail::require_borrowing<Storage>()) {
      using Distance = detail::item<Storage>;
      static_assert(!std::is_const_v<Distance>, "sssp writes the distances, and these are const");
      Distance *first = detail::room("distances", span<Distance>(found), vertices());
      sssp::call(how, [&](auto *plain) {
        return sssp_distances(get(), source, first, type_of<Distance>(), plain);
      });
    }
  }

  template <class Distance = Weight>
  result<Distance> solve(const query<Distance> &asked, const options &how = {}) const {
    const std::size_t count = entries(asked);
    result<Distance> found{std::vector<Distance>(count), ids(asked.parents ? count : 0),
                           ids(asked.parent_arcs ? count : 0),
                           ids(asked.nearest_sources ? count : 0), ids(asked.order ? count : 0)};
    solve_into(
        asked,
        {found.distances, found.parents, found.parent_arcs, found.nearest_sources, {}, found.order},
        how);
    return found;
  }

  // Only the vertices that have a distance. With a cutoff or targets it costs what it visits.
  template <class Distance = Weight>
  sparse_result<Distance> solve_sparse(const query<Distance> &asked,
                                       const options &how = {}) const {
    const std::size_t most = vertices();
    const detail::scratch<Distance> lengths(most);
    const detail::scratch<std::uint64_t> parents(asked.parents ? most : 0),
        arcs(asked.parent_arcs ? most : 0), nearest(asked.nearest_sources ? most : 0), listed(most),
        order(asked.order ? most : 0);
    const std::size_t count = solve_into(
        asked, {lengths.all(), parents.all(), arcs.all(), nearest.all(), listed.all(), order.all()},
        how);
    return {{lengths.first(count), parents.first(count), arcs.first(count), nearest.first(count),
             order.first(count)},
            listed.first(count)};
  }

  // Fills the arrays that `into` has, whatever the query's flags say. Returns the number of
  // entries.
  template <class Distance = Weight>
  std::size_t solve_into(const query<Distance> &asked, const output<Distance> &into,
                         const options &how = {}) const {
    const bool is_sparse = !into.vertices.empty();
    std::uint64_t count = is_sparse ? into.vertices.size() : entries(asked);
    const sssp_query question = detail::plain(asked, vertices());
    sssp_output answer = detail::plain(into, count);
    if (is_sparse) answer.count = &count;
    sssp::call(how, [&](auto *plain) { return sssp_solve(get(), &question, &answer, plain); });
    return count;
  }

  template <class Distance = Weight>
  Distance distance(std::uint64_t source, std::uint64_t target, const options &how = {}) const {
    Distance found;
    pairs_into<Distance>({&source, 1}, {&target, 1}, {&found, 1}, how);
    return found;
  }

  template <class Distance = Weight>
  sssp::route<Distance> route(std::uint64_t source, std::uint64_t target,
                              const options &how = {}) const {
    const std::size_t most = vertices();
    const detail::scratch<std::uint64_t> stops(most), arcs(most);
    Distance total;
    std::uint64_t length = 0;
    sssp::call(how, [&](auto *plain) {
      return sssp_route(get(), source, target, &total, type_of<Distance>(), stops.all().data(),
                        arcs.all().data(), most, &length, plain);
    });
    return {total, stops.first(length), arcs.first(length ? length - 1 : 0)};
  }

  // The k shortest routes that pass no vertex twice, shortest first.
  template <class Distance = Weight>
  std::vector<sssp::route<Distance>> k_routes(std::uint64_t source, std::uint64_t target,
                                              std::uint64_t k, const options &how = {}) const {
    std::vector<sssp::route<Distance>> found;
    for_each_route<Distance>(
        source, target, k, [&](const auto &next) { found.push_back(next); }, how);
    return found;
  }

  // The same, each found only when `callable(route)` is to get it. That may return true when it has
  // seen enough, which is no error.
  template <class Distance = Weight, class Callable>
  void for_each_route(std::uint64_t source, std::uint64_t target, std::uint64_t k,
                      Callable callable, const options &how = {}) const {
    using id = const std::uint64_t;
    detail::callbacks calls(how);
    bool has_enough = false;
    auto receive = [&](const void *total, id *stops, id *arcs, id length) {
      return calls.guard([&] {
        const sssp::route<Distance> next{*static_cast<const Distance *>(total),
                                         ids(stops, stops + length), ids(arcs, arcs + length - 1)};
        return has_enough = detail::stops(callable, next);
      });
    };
    const sssp_route_callback forward = [](void *data, const void *total, id *stops, id *arcs,
                                           id length) {
      return (*static_cast<decltype(receive) *>(data))(total, stops, arcs, length);
    };
    calls.run([&](auto *plain) {
      const sssp_status status =
          sssp_k_routes(get(), source, target, k, type_of<Distance>(), forward, &receive, plain);
      return has_enough ? SSSP_OK : status;
    });
  }

  // Sends a demand along shortest paths. With split ties and no amounts, that is betweenness.
  sssp::flows flows(const demand &asked, const options &how = {}) const {
    sssp::flows found{std::vector<double>(describe().num_edges), std::vector<double>(vertices()),
                      0};
    found.unrouted = flows_into(asked, found.arcs, found.vertices, how);
    return found;
  }

  // The same, into storage that may be left empty. Returns the demand that has no path.
  double flows_into(const demand &asked, span<double> of_arcs, span<double> of_vertices = {},
                    const options &how = {}) const {
    const sssp_demand trips = detail::plain(asked, vertices());
    double *arcs = of_arcs.empty() ? nullptr : detail::room("arcs", of_arcs, describe().num_edges);
    double *through =
        of_vertices.empty() ? nullptr : detail::room("vertices", of_vertices, vertices());
    double unrouted;
    sssp::call(how, [&](auto *plain) {
      return sssp_flows(get(), &trips, arcs, through, &unrouted, plain);
    });
    return unrouted;
  }

  // The distance from sources[i] to targets[i], at i.
  template <class Distance = Weight>
  std::vector<Distance> pairs(const ids &sources, const ids &targets,
                              const options &how = {}) const {
    std::vector<Distance> found(sources.size());
    pairs_into<Distance>(sources, targets, found, how);
    return found;
  }

  template <class Distance = Weight>
  void pairs_into(span<const std::uint64_t> sources, span<const std::uint64_t> targets,
                  span<std::common_type_t<Distance>> found, const options &how = {}) const {
    detail::check_paired("targets", targets.size(), "sources", sources.size());
    Distance *first = detail::room("distances", found, sources.size());
    sssp::call(how, [&](auto *plain) {
      return sssp_pairs(get(), sources.data(), targets.data(), sources.size(), first,
                        type_of<Distance>(), plain);
    });
  }

  // The distance from sources[i] to targets[j], at i * targets.size() + j.
  template <class Distance = Weight>
  std::vector<Distance> table(ids sources, ids targets, const options &how = {}) const {
    if (sources.empty() || targets.empty()) return {};
    query<Distance> asked{std::move(sources), std::move(targets), {}};
    asked.batch = SSSP_BATCH_AUTO;
    return solve(asked, how).distances;
  }

  // A batch in bounded memory: `callable(row)` gets each source's sssp::row in turn. It may cancel
  // and throw as one for progress does.
  template <class Distance = Weight, class Callable>
  void for_each_row(const query<Distance> &asked, Callable callable,
                    const options &how = {}) const {
    rows(asked, 0, callable, how);
  }

  // The same, with an entry only for each vertex that has a distance.
  template <class Distance = Weight, class Callable>
  void for_each_sparse_row(const query<Distance> &asked, Callable callable,
                           const options &how = {}) const {
    rows(asked, SSSP_ROW_SPARSE, callable, how);
  }

  // The vertices from a source to `vertex`, by the parents of `found`; none if it is not reached.
  template <class Distance>
  ids path(const result<Distance> &found, std::uint64_t vertex) const {
    return path(found.parents, vertex);
  }
  template <class Distance>
  ids path(const sparse_result<Distance> &found, std::uint64_t vertex) const {
    std::uint64_t count = found.vertices.size();
    sssp_output tree = tree_of(found.parents, count);
    tree.vertices = const_cast<std::uint64_t *>(found.vertices.data());
    tree.capacity = count;
    tree.count = &count;
    return walk(tree, vertex);
  }
  ids path(span<const std::uint64_t> parents, std::uint64_t vertex) const {
    return walk(tree_of(parents, vertices()), vertex);
  }

  // A cycle of negative length that a source reaches, or nothing if there is none. Each of its
  // vertices has an arc to the next, and the last to the first.
  template <class Distance = Weight>
  ids negative_cycle(const query<Distance> &asked, const options &how = {}) const {
    const detail::scratch<Distance> lengths(entries(asked));
    const detail::scratch<std::uint64_t> cycle(vertices());
    std::uint64_t length = 0;
    const sssp_query question = detail::plain(asked, vertices());
    auto answer = detail::sized<sssp_output>();
    answer.distances = lengths.all().data();
    answer.cycle = cycle.all().data();
    answer.cycle_capacity = cycle.all().size();
    answer.cycle_length = &length;
    sssp::call(how, [&](auto *plain) {
      const sssp_status status = sssp_solve(get(), &question, &answer, plain);
      return status == SSSP_ERR_NEGATIVE_CYCLE ? SSSP_OK : status;
    });
    return cycle.first(length);
  }

  // Takes new weights, which may be the old ones, written in place. They differ from the graph's
  // only at `arcs`. A graph that borrows then borrows these. The call needs the graph to itself.
  template <class Weights>
  void update_weights(Weights &&weights, span<const std::uint64_t> arcs, const options &how = {}) {
    // NULL would mean all of them.
    const std::uint64_t none = 0;
    update(lent(std::forward<Weights>(weights)), arcs.empty() ? &none : arcs.data(), arcs.size(),
           how);
  }
  template <class Weights>
  void update_weights(Weights &&weights, std::initializer_list<std::uint64_t> arcs,
                      const options &how = {}) {
    update_weights(std::forward<Weights>(weights), span(arcs.begin(), arcs.size()), how);
  }

  // The same, if they may differ anywhere.
  template <class Weights>
  void update_weights(Weights &&weights, const options &how = {}) {
    update(lent(std::forward<Weights>(weights)), nullptr, 0, how);
  }

  // A second graph on the same arcs, which shares all that does not depend on weights.
  template <class Weights>
  [[nodiscard]] graph with_weights(Weights &&weights, const options &how = {}) const {
    const sssp_array array = lent(std::forward<Weights>(weights));
    return derived(
        [&](auto *self, auto... rest) { return sssp_graph_with_weights(self, &array, rest...); },
        how);
  }

  // A graph that answers repeated queries faster, and borrows nothing.
  [[nodiscard]] graph prepare(const options &how = {}) const {
    return derived(sssp_graph_prepare, how);
  }

  // The same, but slower to make, and fastest at pairs, routes and tables.
  [[nodiscard]] graph prepare_routes(const options &how = {}) const {
    return derived(sssp_graph_prepare_routes, how);
  }

  // As prepare_routes, for weights that will change: the result takes update_weights and
  // with_weights, and copies the weights that it is given.
  [[nodiscard]] graph prepare_topology(const options &how = {}) const {
    return derived(sssp_graph_prepare_topology, how);
  }

  // A graph with every arc turned round, which borrows nothing. Arcs keep their ids.
  [[nodiscard]] graph reverse(const options &how = {}) const {
    return derived(sssp_graph_reverse, how);
  }

  // Into one file, with what was prepared, which sssp::read opens.
  void save(const std::string &file, const options &how = {}) const {
    sssp::call(how, [&](auto *plain) { return sssp_graph_save(get(), file.c_str(), plain); });
  }

 private:
  // These match what cannot be borrowed, to say why. Being private, they leave type traits right.
  template <class Offsets, class Targets, class Weights, class = detail::unless_options<Weights>,
            std::enable_if_t<!detail::can_borrow<Offsets, Targets, Weights>, int> = 0>
  graph(Offsets &&, Targets &&, Weights &&, const options & = {}) {
    detail::require_borrowing<Offsets, Targets, Weights>();
  }
  template <class Offsets, class Targets, class = detail::unless_options<Targets>,
            std::enable_if_t<!detail::can_borrow<Offsets, Targets>, int> = 0>
  graph(Offsets &&, Targets &&, const options & = {}) {
    detail::require_borrowing<Offsets, Targets>();
  }

  // Not by describe(), which may have to read the arcs.
  sssp_csr arrays() const {
    auto csr = detail::sized<sssp_csr>();
    check(sssp_graph_csr(get(), &csr));
    return csr;
  }
  std::size_t vertices() const { return arrays().num_vertices; }

  template <class Weights>
  sssp_array lent(Weights &&weights) const {
    if constexpr (detail::require_borrowing<Weights>()) {
      const auto numbers = detail::borrow(weights);
      // A prepared graph has fewer arcs, and is refused with its own reason.
      auto done = detail::sized<sssp_preparation>();
      const std::size_t arcs = arrays().num_edges;
      if (numbers.size() < arcs ||
          (numbers.size() > arcs && sssp_graph_preparation(get(), &done) != SSSP_OK)) {
        detail::check_paired("weights", numbers.size(), "arcs", arcs);
      }
      return numbers.get();
    } else {
      return {};
    }
  }

  void update(sssp_array weights, const std::uint64_t *arcs, std::size_t count,
              const options &how) {
    sssp::call(how, [&](auto *plain) {
      return sssp_graph_update_weights(get(), &weights, arcs, count, plain);
    });
  }

  template <class Distance>
  std::size_t entries(const query<Distance> &asked) const {
    if (asked.batch == SSSP_BATCH_NONE) return vertices();
    return asked.sources.size() * (asked.targets.empty() ? vertices() : asked.targets.size());
  }

  template <class Distance, class Callable>
  void rows(const query<Distance> &asked, sssp_row_contents contents, Callable &callable,
            const options &how) const {
    detail::callbacks calls(how);
    auto receive = [&](const sssp_row &given) {
      return calls.guard([&] { return callable(detail::row_of<Distance>(given)); });
    };
    sssp_query question = detail::plain(asked, vertices());
    if (question.batch == SSSP_BATCH_NONE) question.batch = SSSP_BATCH_AUTO;
    auto answer = detail::sized<sssp_output>();
    answer.row_contents = contents | (asked.parents ? SSSP_ROW_PARENTS : 0) |
                          (asked.parent_arcs ? SSSP_ROW_PARENT_ARCS : 0) |
                          (asked.order ? SSSP_ROW_ORDER : 0);
    answer.row_data = &receive;
    answer.row_callback = [](void *data, const sssp_row *given) {
      return (*static_cast<decltype(receive) *>(data))(*given);
    };
    calls.run([&](auto *plain) { return sssp_solve(get(), &question, &answer, plain); });
  }

  static sssp_output tree_of(span<const std::uint64_t> parents, std::size_t count) {
    if (parents.size() != count) {
      throw error(SSSP_ERR_ARGUMENT, "the result has no parents of this graph; set query.parents");
    }
    auto tree = detail::sized<sssp_output>();
    tree.parents = const_cast<std::uint64_t *>(parents.data());
    return tree;
  }

  ids walk(const sssp_output &tree, std::uint64_t vertex) const {
    std::uint64_t length = 0;
    const sssp_status measured = sssp_path(get(), &tree, vertex, nullptr, 0, &length);
    if (measured != SSSP_ERR_BUFFER) check(measured);
    ids found(length);
    check(sssp_path(get(), &tree, vertex, found.data(), length, &length));
    return found;
  }

  template <class Make>
  graph derived(Make make, const options &how) const {
    detail::handle<sssp_graph> made;
    sssp::call(how, [&](auto *plain) { return make(get(), plain, detail::receiver(made)); });
    return graph(std::move(made));
  }

  detail::handle<sssp_graph> handle_;
};

// What is deduced of arrays that cannot be borrowed, so that the reason is the only error.
template <class... Arrays>
class graph<void(Arrays...)> : public graph<double> {
 public:
  template <class... Arguments>
  graph(Arguments &&...) : graph<double>(sssp_csr{}) {
    detail::require_borrowing<Arrays...>();
  }
};

namespace detail {

template <class Offsets, class Targets, class Weights, class = void>
struct weight_of {
  using type = void(Offsets &&, Targets &&, Weights &&);
};
template <class Offsets, class Targets, class Weights>
struct weight_of<Offsets, Targets, Weights,
                 std::enable_if_t<can_borrow<Offsets, Targets, Weights>>> {
  using type = element<Weights>;
};

} // namespace detail

template <class Offsets, class Targets, class Weights, class = detail::unless_options<Weights>>
graph(Offsets &&, Targets &&, Weights &&, const options & = {})
    -> graph<typename detail::weight_of<Offsets, Targets, Weights>::type>;
template <class Offsets, class Targets, class = detail::unless_options<Targets>>
graph(Offsets &&, Targets &&, const options & = {})
    -> graph<typename detail::weight_of<Offsets, Targets, view<std::uint32_t>>::type>;

// A graph in which an integer weight of sssp::unreachable is no arc, as infinity is.
template <class Offsets, class Targets, class Weights>
auto closed_at_max(Offsets &&offsets, Targets &&targets, Weights &&weights,
                   const options &how = {}) {
  using detail::borrow;
  if constexpr (detail::require_borrowing<Offsets, Targets, Weights>()) {
    sssp_csr csr = detail::csr_of(borrow(offsets), borrow(targets), borrow(weights));
    csr.closed_at_max = 1;
    return graph<detail::element<Weights>>(csr, how);
  } else {
    return graph<double>(sssp_csr{});
  }
}

// A graph that also borrows its transpose, whose row v lists the arcs that enter v. That makes the
// searches of a directed graph faster.
template <class Weight>
graph<Weight> with_transpose(const sssp_csr &csr, const sssp_csr &transpose,
                             const options &how = {}) {
  detail::handle<sssp_graph> made;
  sssp::call(how, [&](auto *plain) {
    return sssp_graph_from_csr_with_transpose(&csr, &transpose, plain, detail::receiver(made));
  });
  return graph<Weight>(std::move(made));
}

template <class Offsets, class Targets, class Weights, class Starts, class Tails, class Lengths>
auto with_transpose(Offsets &&offsets, Targets &&targets, Weights &&weights, Starts &&in_offsets,
                    Tails &&in_tails, Lengths &&in_weights, const options &how = {}) {
  using detail::borrow;
  if constexpr (detail::require_borrowing<Offsets, Targets, Weights, Starts, Tails, Lengths>()) {
    return with_transpose<detail::element<Weights>>(
        detail::csr_of(borrow(offsets), borrow(targets), borrow(weights)),
        detail::csr_of(borrow(in_offsets), borrow(in_tails), borrow(in_weights)), how);
  } else {
    return graph<double>(sssp_csr{});
  }
}

} // namespace sssp

#endif
