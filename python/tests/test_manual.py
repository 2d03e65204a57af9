import doctest
import pydoc
import re
from pathlib import Path

import pytest

import sssp
from sssp import csgraph

ROOT = Path(__file__).resolve().parents[2]
PYTHONS_OWN = re.compile(
    r"Return a new|Create new instance|from namedtuple_|_shortest_path\.NegativeCycleError"
)


def test_the_manuals_examples_print_what_they_show(tmp_path, monkeypatch):
    (tmp_path / "samples").symlink_to(ROOT / "samples")
    monkeypatch.chdir(tmp_path)
    text = (ROOT / "docs/python.md").read_text(encoding="utf-8").replace("```", "")
    examples = doctest.DocTestParser().get_doctest(text, {}, "python.md", None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted > 0 and failed == 0


FUNCTIONS = "dijkstra bellman_ford johnson shortest_path yen".split()
PUBLIC = [getattr(sssp, it) for it in sssp.__all__] + [getattr(csgraph, it) for it in FUNCTIONS]


@pytest.mark.parametrize("public", [it for it in PUBLIC if callable(it)])
def test_help_fits_80_columns(public):
    lines = pydoc.render_doc(public, "%s", renderer=pydoc.plaintext).splitlines()
    too_long = [line for line in lines if len(line) > 80 and not PYTHONS_OWN.search(line)]
    assert len(lines) > 4 and too_long == []
