// Part of sssp.hpp: demand, and the flows that it makes.

#ifndef SSSP_FLOWS_HPP
#define SSSP_FLOWS_HPP

#include <cstdint>
#include <optional>
#include <vector>

#include "query.hpp"

namespace sssp {

// How much is to go from where to where, as in sssp_demand.
struct demand {
  std::vector<std::uint64_t> sources;
  // If empty, every vertex.
  std::vector<std::uint64_t> targets{};
  // A row for each source, or one for each pair; if empty, 1 each. They are borrowed.
  span<const double> amounts{};
  sssp_ties ties = SSSP_TIES_ONE;
  // Whether it is a list of pairs: from sources[i] to targets[i].
  bool paired = false;
  std::optional<double> cutoff{};
};

// What each arc carries, what passes through each vertex, and the demand that has no path.
struct flows {
  std::vector<double> arcs;
  std::vector<double> vertices;
  double unrouted;
};

namespace detail {

inline sssp_demand plain(const demand &asked, std::size_t vertices) {
  const std::size_t columns = asked.targets.empty() ? vertices : asked.targets.size();
  if (!asked.amounts.empty()) {
    check_paired("amounts", asked.amounts.size(), "pairs",
                 asked.sources.size() * (asked.paired ? 1 : columns));
  }
  auto made = sized<sssp_demand>();
  made.sources = asked.sources.data();
  made.num_sources = asked.sources.size();
  made.targets = asked.targets.data();
  made.num_targets = asked.targets.size();
  made.amounts = asked.amounts.empty() ? nullptr : asked.amounts.data();
  made.ties = asked.ties;
  made.paired = asked.paired;
  made.cutoff = asked.cutoff ? &*asked.cutoff : nullptr;
  return made;
}

} // namespace detail
} // namespace sssp

#endif
