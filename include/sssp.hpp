// sssp for C++17: a thin layer over sssp.h, which is the manual. MIT licence.
//
//   sssp::graph graph(offsets, targets, weights);
//   auto distances = graph.distances(source);
//
// A failure throws sssp::error. For a call that is not wrapped here, see sssp::call.

#ifndef SSSP_HPP
#define SSSP_HPP

#if __cplusplus < 201703L && (!defined(_MSVC_LANG) || _MSVC_LANG < 201703L)
#error "sssp.hpp needs C++17: compile with -std=c++17, or include sssp.h, which needs only C++11"
#else
#include "sssp/files.hpp"
#include "sssp/graph.hpp"
#include "sssp/labpq.hpp"
#endif

#endif
