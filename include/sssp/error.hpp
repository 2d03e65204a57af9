// Part of sssp.hpp: failures, and the C structs and handles that the other parts hold.

#ifndef SSSP_ERROR_HPP
#define SSSP_ERROR_HPP

#include <memory>
#include <stdexcept>
#include <string>

#include "../sssp.h"

namespace sssp {

class error : public std::runtime_error {
 public:
  error(sssp_status status, const std::string &message)
      : std::runtime_error(message), status_(status) {}
  sssp_status status() const noexcept { return status_; }

 private:
  sssp_status status_;
};

inline void check(sssp_status status) {
  if (status != SSSP_OK) throw error(status, sssp_last_error());
}

namespace detail {

template <class Struct>
Struct sized() {
  Struct value{};
  value.struct_size = sizeof value;
  return value;
}

struct release {
  void operator()(sssp_context *context) const noexcept { sssp_context_free(context); }
  void operator()(sssp_graph *graph) const noexcept { sssp_graph_free(graph); }
  void operator()(sssp_file *file) const noexcept { sssp_file_free(file); }
  void operator()(sssp_labpq *queue) const noexcept { sssp_labpq_free(queue); }
};

template <class Opaque>
using handle = std::unique_ptr<Opaque, release>;

// Stands for the `Opaque **` through which a C call returns a handle, and has `owner` take it.
template <class Opaque>
class receiver {
 public:
  explicit receiver(handle<Opaque> &owner) noexcept : owner_(owner) {}
  receiver(const receiver &) = delete;
  ~receiver() { owner_.reset(made_); }
  operator Opaque **() noexcept { return &made_; }

 private:
  handle<Opaque> &owner_;
  Opaque *made_ = nullptr;
};

} // namespace detail
} // namespace sssp

#endif
