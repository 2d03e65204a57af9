// Part of sssp.hpp: graph files.

#ifndef SSSP_FILES_HPP
#define SSSP_FILES_HPP

#include <cstdint>
#include <string>
#include <utility>

#include "graph.hpp"

namespace sssp {

// What a file does not say for itself, as in sssp_read_options.
struct read_options : sssp_read_options {
  read_options() noexcept : sssp_read_options(detail::sized<sssp_read_options>()) {}
};

// What a file told besides its arcs: the names of its vertices, and how it was read.
class file {
 public:
  explicit file(detail::handle<sssp_file> handle) noexcept : handle_(std::move(handle)) {}

  sssp_file *get() const noexcept { return handle_.get(); }
  sssp_file_info describe() const {
    auto info = detail::sized<sssp_file_info>();
    check(sssp_file_describe(get(), &info));
    return info;
  }

  // The vertex that the file calls `name`: "17" or "Zurich".
  std::uint64_t vertex(const std::string &name) const {
    std::uint64_t found;
    check(sssp_file_find_vertex(get(), name.c_str(), &found));
    return found;
  }

  // Where to search from, for the paths that start at `vertex`: itself, unless it is a TNTP zone.
  std::uint64_t origin(std::uint64_t vertex) const {
    std::uint64_t found;
    check(sssp_file_origin(get(), vertex, &found));
    return found;
  }

  std::string name(std::uint64_t vertex) const { return text(sssp_file_vertex_name, vertex); }
  std::string arc_name(std::uint64_t arc) const { return text(sssp_file_arc_name, arc); }

 private:
  std::string text(decltype(&sssp_file_vertex_name) copy, std::uint64_t id) const {
    std::uint64_t size = 0;
    const sssp_status measured = copy(get(), id, nullptr, 0, &size);
    if (measured != SSSP_ERR_BUFFER) check(measured);
    std::string found(size, '\0');
    check(copy(get(), id, found.data(), size, nullptr));
    found.pop_back();
    return found;
  }

  detail::handle<sssp_file> handle_;
};

template <class Distance>
struct graph_file {
  sssp::graph<Distance> graph;
  sssp::file file;
};

// Reads a file: auto [graph, file] = sssp::read("roads.csv"). Only the file knows the type of its
// weights, so distances are doubles, which suit all, unless another type is named.
template <class Distance = double>
graph_file<Distance> read(const std::string &path, const read_options &format = {},
                          const options &how = {}) {
  detail::handle<sssp_graph> arcs;
  detail::handle<sssp_file> names;
  sssp::call(how, [&](auto *plain) {
    return sssp_graph_from_file(path.c_str(), &format, plain, detail::receiver(arcs),
                                detail::receiver(names));
  });
  return {graph<Distance>(std::move(arcs)), file(std::move(names))};
}

} // namespace sssp

#endif
