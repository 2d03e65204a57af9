#!/bin/bash
# A slip with sssp.hpp does not compile, and gets a short message that gives the reason.
# Usage: cxx_slips.sh COMPILER
set -euo pipefail
compiler=$1 include=$(dirname "$0")/../../include

# Usage: refused STANDARD ERRORS WORDS STATEMENT
refused() {
  local message
  if ! message=$("$compiler" "-std=$1" -fsyntax-only -I "$include" -x c++ - 2>&1 <<END
#include <deque>
#include <sssp.hpp>
#include <vector>
using ints = std::vector<int>;
void slip(ints &a, std::deque<int> &deque) { $4; }
END
  ) && [[ $message == *"$3"* && $(grep -c 'error:' <<<"$message") == "$2" ]] &&
    (($(wc -l <<<"$message") < 30)); then
    return
  fi
  printf '%s should get %d error(s) with "%s", and got:\n%s\n' "$4" "$2" "$3" "$message"
  exit 1
}

refused c++14 1 'needs C++17' ''
refused c++17 1 'give it a name' 'sssp::graph graph(a, a, ints(a)); graph.distances(0)'
refused c++17 1 'give it a name' 'sssp::graph graph(ints(3), a, sssp::context(1))'
refused c++17 1 'copy a deque' 'sssp::graph graph(a, a, deque)'
refused c++17 1 'copy a deque' 'sssp::graph(a, a).distances(0, deque)'
refused c++17 1 'give it a name' 'sssp::labpq queue(ints(3))'
# With the type named, the compiler also says that the constructor is private.
refused c++17 2 'give it a name' 'sssp::graph<int> graph(a, ints(a), a)'
