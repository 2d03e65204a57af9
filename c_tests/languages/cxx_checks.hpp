// What the C++ tests share: a graph of 0 -> 1 -> 2 -> 3 and 0 -> 2, with 4 alone.

#include <cassert>
#include <cstring>
#include <sssp.hpp>

using ints = std::vector<int>;
using floats = std::vector<float>;
using ids = std::vector<std::uint64_t>;

static const std::vector<std::size_t> offsets{0, 2, 3, 4, 4, 4};
static const ints targets{1, 2, 2, 3};
static const floats weights{1.5, 5, 2, 0.25};
constexpr float none = sssp::unreachable<float>;

template <class Call>
static void expect_error(sssp_status status, const char *words, Call call) {
  try {
    call();
  } catch (const sssp::error &error) {
    assert(error.status() == status && std::strstr(error.what(), words));
    return;
  }
  assert(false && "nothing was thrown");
}
