import numpy as np
import pytest
import scipy.sparse
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")


@pytest.fixture
def large():
    """A random matrix with enough arcs to be borrowed, and searched in parallel."""
    rng, vertices, degree = np.random.default_rng(1), 50_000, 8
    arcs = vertices * degree
    targets = rng.integers(vertices, size=arcs, dtype=np.int32)
    offsets = np.arange(0, arcs + 1, degree, dtype=np.int32)
    return scipy.sparse.csr_array((rng.random(arcs), targets, offsets), (vertices, vertices))
