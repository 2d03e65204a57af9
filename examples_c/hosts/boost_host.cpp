// Searches a Boost compressed_sparse_row_graph in place, and checks the answers against Boost's own
// Dijkstra and betweenness.

#include <boost/graph/betweenness_centrality.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/dijkstra_shortest_paths.hpp>
#include <iostream>
#include <numeric>
#include <random>
#include <sssp.hpp>

struct road {
  double length;
  int lanes;
};

using network = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, road>;

static network random_network(std::size_t vertices, std::size_t arcs) {
  std::mt19937_64 random(1);
  std::vector<std::pair<std::size_t, std::size_t>> ends(arcs);
  std::vector<road> roads(arcs);
  for (auto &[from, to] : ends) from = random() % vertices, to = random() % vertices;
  for (road &each : roads) each.length = std::uniform_real_distribution<>(0, 10)(random);
  for (road &each : roads) each.lanes = 1 + random() % 3;
  return {boost::edges_are_unsorted_multi_pass, ends.begin(), ends.end(), roads.begin(), vertices};
}

// The numbers of lanes serve as weights, so that many paths tie.
static bool betweenness_agrees(const network &host) {
  const auto &rows = host.m_forward;
  sssp::graph graph(rows.m_rowstart, rows.m_column,
                    sssp::column(rows.m_edge_properties, &road::lanes));
  sssp::demand all{std::vector<std::uint64_t>(num_vertices(host))};
  std::iota(all.sources.begin(), all.sources.end(), 0);
  all.ties = SSSP_TIES_SPLIT;
  const sssp::flows found = graph.flows(all);

  std::vector<double> vertices(num_vertices(host)), arcs(num_edges(host));
  boost::brandes_betweenness_centrality(
      host, boost::centrality_map(
                make_iterator_property_map(vertices.begin(), get(boost::vertex_index, host)))
                .edge_centrality_map(
                    boost::make_iterator_property_map(arcs.begin(), get(boost::edge_index, host)))
                .weight_map(get(&road::lanes, host)));
  const auto is_close = [](double ours, double theirs) {
    return std::abs(ours - theirs) <= 1e-10 * theirs;
  };
  return std::equal(found.vertices.begin(), found.vertices.end(), vertices.begin(), is_close) &&
         std::equal(found.arcs.begin(), found.arcs.end(), arcs.begin(), is_close);
}

int main() {
  const network host = random_network(20000, 80000);

  // Boost has no accessor for its arrays, but leaves them public. The weights are one member of
  // the bundled property.
  const auto &rows = host.m_forward;
  sssp::graph graph(rows.m_rowstart, rows.m_column,
                    sssp::column(rows.m_edge_properties, &road::length));
  const std::vector<double> distances = graph.distances(0);

  std::vector<double> expected(num_vertices(host));
  auto by_vertex = make_iterator_property_map(expected.begin(), get(boost::vertex_index, host));
  boost::dijkstra_shortest_paths(host, 0,
                                 boost::weight_map(get(&road::length, host))
                                     .distance_map(by_vertex)
                                     .distance_inf(sssp::unreachable<double>));
  const auto unreached = std::count(expected.begin(), expected.end(), sssp::unreachable<double>);
  std::cout << expected.size() - unreached << " reached; the distances "
            << (distances == expected ? "equal" : "differ from") << " Boost's\n";
  const bool agrees = betweenness_agrees(random_network(500, 2000));
  std::cout << "the betweenness " << (agrees ? "equals" : "differs from") << " Boost's\n";
  return distances == expected && agrees ? 0 : 1;
}
