// Part of sssp.hpp: how a call runs. Threads, and callbacks that may throw.

#ifndef SSSP_OPTIONS_HPP
#define SSSP_OPTIONS_HPP

#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <type_traits>
#include <utility>
#include <vector>

#include "error.hpp"

namespace sssp {

// Owns a pool of threads, which lasts until it and all options that were made of it are gone.
class context {
 public:
  explicit context(std::uint32_t threads = SSSP_AUTO) {
    detail::handle<sssp_context> made;
    check(sssp_context_create(threads, detail::receiver(made)));
    handle_ = std::move(made);
  }
  context(std::uint32_t threads, const std::vector<std::uint32_t> &cpus) {
    detail::handle<sssp_context> made;
    const auto count = static_cast<std::uint32_t>(cpus.size());
    check(sssp_context_create_on_cpus(threads, cpus.data(), count, detail::receiver(made)));
    handle_ = std::move(made);
  }
  context(context &&) = default;
  context &operator=(context &&) = default;

  sssp_context *get() const noexcept { return handle_.get(); }
  sssp_context_info describe() const {
    auto info = detail::sized<sssp_context_info>();
    check(sssp_context_describe(get(), &info));
    return info;
  }

 private:
  friend struct options;
  std::shared_ptr<sssp_context> handle_;
};

namespace detail {

class callbacks;

// Calls a callback, and says whether it asks to stop. One that returns nothing does not.
template <class Callable, class... Arguments>
bool stops(Callable &callable, const Arguments &...arguments) {
  if constexpr (std::is_void_v<std::invoke_result_t<Callable &, const Arguments &...>>) {
    callable(arguments...);
    return false;
  } else {
    return static_cast<bool>(callable(arguments...));
  }
}

// So that a callable need not be one that can be copied.
template <class Callable>
auto shared(Callable callable) {
  return [kept = std::make_shared<Callable>(std::move(callable))](const auto &...arguments) {
    return detail::stops(*kept, arguments...);
  };
}

} // namespace detail

// What a search did and by which `method`, as in sssp_statistics: how.statistics = &counts.
struct statistics : sssp_statistics {
  statistics() noexcept : sssp_statistics(detail::sized<sssp_statistics>()) {}
};

// How to run a call, as in sssp_options. A context may be passed in its place.
struct options : sssp_options {
  options() noexcept : sssp_options(detail::sized<sssp_options>()) {}
  options(const sssp::context &threads) noexcept : options() {
    threads_ = threads.handle_;
    context = threads.get();
  }

  // Has `callable(done, total)` told how far a call is. If it returns true the call is cancelled,
  // and what it throws comes out of the call. The C field `progress` must not throw.
  template <class Callable>
  options &on_progress(Callable callable) {
    on_progress_ = detail::shared(std::move(callable));
    return *this;
  }

  // Has `callable(step)` told of each sssp_step. What it throws comes out of the call.
  template <class Callable>
  options &on_step(Callable callable) {
    on_step_ = detail::shared(std::move(callable));
    return *this;
  }

 private:
  friend class detail::callbacks;
  std::shared_ptr<sssp_context> threads_;
  std::function<bool(std::uint64_t, std::uint64_t)> on_progress_;
  std::function<void(const sssp_step &)> on_step_;
};

namespace detail {

// The callbacks of one call. An exception cannot pass through the library, so it waits here.
class callbacks {
 public:
  explicit callbacks(const options &how) noexcept : how_(how) {}

  // Runs a callback's work. The result is what C expects: 0 to go on.
  template <class Work>
  std::int32_t guard(Work work) noexcept {
    try {
      return thrown_ || detail::stops(work);
    } catch (...) {
      thrown_ = std::current_exception();
      return 1;
    }
  }

  template <class Function>
  void run(Function function) {
    sssp_options plain = how_;
    // A trace cannot cancel, so the progress callback does that for it.
    if (how_.on_progress_ || how_.on_step_) plain.progress = progress, plain.progress_data = this;
    if (how_.on_step_) plain.trace = trace, plain.trace_data = this;
    const sssp_status status = function(&plain);
    if (thrown_) std::rethrow_exception(thrown_);
    check(status);
  }

 private:
  static std::int32_t progress(void *data, std::uint64_t done, std::uint64_t total) noexcept {
    auto &self = *static_cast<callbacks *>(data);
    return self.guard([&how = self.how_, done, total] {
      if (how.on_progress_) return how.on_progress_(done, total);
      return how.progress && how.progress(how.progress_data, done, total) != 0;
    });
  }

  static void trace(void *data, const sssp_step *step) noexcept {
    auto &self = *static_cast<callbacks *>(data);
    self.guard([&] { self.how_.on_step_(*step); });
  }

  const options &how_;
  std::exception_ptr thrown_;
};

} // namespace detail

// Makes any C call with these options and their callables, and throws if it fails:
//   sssp::call(how, [&](auto *plain) { return sssp_radii_create(graph.get(), 8, plain, &radii); });
template <class Function>
void call(const options &how, Function function) {
  detail::callbacks(how).run(std::move(function));
}

} // namespace sssp

#endif
