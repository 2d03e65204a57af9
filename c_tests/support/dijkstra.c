/* A plain Dijkstra with a binary heap: the judge of every distance in the suite. */

#include <math.h>

#include "support.h"

/* A length is an integer that stops at UINT64_MAX, or the bits of a double, which order alike. */
typedef union length {
  uint64_t bits;
  double real;
} length;

typedef struct entry {
  length length;
  uint64_t vertex;
} entry;

typedef struct heap {
  entry *entries;
  uint64_t count;
} heap;

static void push(heap *heap, entry new) {
  uint64_t at = heap->count++;
  for (; at > 0 && new.length.bits < heap->entries[(at - 1) / 2].length.bits; at = (at - 1) / 2) {
    heap->entries[at] = heap->entries[(at - 1) / 2];
  }
  heap->entries[at] = new;
}

static entry pop(heap *heap) {
  entry *entries = heap->entries, least = entries[0], last = entries[--heap->count];
  uint64_t at = 0;
  for (uint64_t child; (child = 2 * at + 1) < heap->count; at = child) {
    if (child + 1 < heap->count && entries[child + 1].length.bits < entries[child].length.bits) {
      child++;
    }
    if (last.length.bits <= entries[child].length.bits) break;
    entries[at] = entries[child];
  }
  entries[at] = last;
  return least;
}

static length extend(length so_far, sssp_array weights, uint64_t arc, sssp_type type) {
  if (type_is_float(type)) {
    double weight = weights.data ? real_at(weights, arc) : 1;
    if (type == SSSP_F32) return (length){.real = (float)((float)so_far.real + (float)weight)};
    return (length){.real = so_far.real + weight};
  }
  uint64_t sum = so_far.bits + (weights.data ? integer_at(weights, arc) : 1);
  return (length){.bits = sum < so_far.bits ? UINT64_MAX : sum};
}

/* Writes a distance over the mark of the unreachable, if it is less than that. */
static bool store(sssp_array distances, uint64_t vertex, length length) {
  if (type_is_float(distances.type)) {
    set_real(distances, vertex, length.real);
    return length.real < INFINITY;
  }
  if (length.bits >= integer_at(distances, vertex)) return false;
  set_integer(distances, vertex, length.bits);
  return true;
}

static length start_of(const void *starts, sssp_type type, uint64_t index) {
  sssp_array array = {starts, type, 0};
  if (!starts) return (length){0};
  if (type_is_float(type)) return (length){.real = real_at(array, index)};
  return (length){.bits = integer_at(array, index)};
}

sssp_status dijkstra_from_starts(const sssp_csr *csr, const uint64_t *sources, const void *starts,
                                 uint64_t num_sources, void *distances, sssp_type type) {
  uint64_t base = csr->index_base;
  sssp_array out = {distances, type, 0};
  sssp_status status = SSSP_OK;
  bool *settled = allocate(csr->num_vertices, sizeof(bool));
  heap heap = {allocate(csr->num_edges + num_sources, sizeof(entry)), 0};
  for (uint64_t v = 0; v < csr->num_vertices; v++) set_real(out, v, INFINITY);
  for (uint64_t i = 0; i < num_sources; i++) {
    push(&heap, (entry){start_of(starts, type, i), sources[i] - base});
  }
  while (heap.count > 0) {
    entry nearest = pop(&heap);
    if (settled[nearest.vertex]) continue;
    settled[nearest.vertex] = true;
    if (!store(out, nearest.vertex, nearest.length)) status = SSSP_ERR_OVERFLOW;
    uint64_t end = integer_at(csr->offsets, nearest.vertex + 1) - base;
    for (uint64_t arc = integer_at(csr->offsets, nearest.vertex) - base; arc < end; arc++) {
      uint64_t target = integer_at(csr->targets, arc) - base;
      if (settled[target] || weight_of(csr, arc) == INFINITY) continue;
      push(&heap, (entry){extend(nearest.length, csr->weights, arc, type), target});
    }
  }
  free(heap.entries);
  free(settled);
  return status;
}

sssp_status dijkstra_from_all(const sssp_csr *csr, const uint64_t *sources, uint64_t num_sources,
                              void *distances, sssp_type type) {
  return dijkstra_from_starts(csr, sources, NULL, num_sources, distances, type);
}

sssp_status dijkstra(const sssp_csr *csr, uint64_t source, void *distances, sssp_type type) {
  return dijkstra_from_all(csr, &source, 1, distances, type);
}
