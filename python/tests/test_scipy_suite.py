"""SciPy's own tests of shortest paths, run from its wheel with our functions in place of its."""

import subprocess
import sys

SCRIPT = """
import sys, pytest, scipy.sparse.csgraph, sssp.csgraph
names = ["dijkstra", "bellman_ford", "johnson", "shortest_path", "yen"]
for name in names:
    setattr(scipy.sparse.csgraph, name, getattr(sssp.csgraph, name))
module = "scipy.sparse.csgraph.tests.test_shortest_path"
status = pytest.main(["-q", "-p", "no:cacheprovider", "--noconftest", "--pyargs", module])
assert all(getattr(sys.modules[module], name).__module__ == "sssp.csgraph" for name in names)
sys.exit(status)
"""


def test_scipys_tests_pass(tmp_path):
    subprocess.run([sys.executable, "-c", SCRIPT], cwd=tmp_path, check=True)
