"""No module of the source imports itself through others. The layers between packages are checked by lint-imports."""

import graphlib

import grimp
import pytest


def test_no_modules_import_one_another_in_a_circle():
    # grimp reads the source, so it also sees imports inside functions and under TYPE_CHECKING.
    graph = grimp.build_graph("filingkit", exclude_type_checking_imports=False, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert "filingkit.findings" in imports["filingkit"]
    try:
        graphlib.TopologicalSorter(imports).prepare()
    except graphlib.CycleError as error:
        pytest.fail("a circle of imports: " + " imports ".join(reversed(error.args[1])))
