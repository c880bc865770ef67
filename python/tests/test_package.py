import importlib.metadata
import inspect
import re
import tomllib

import pytest
from samples import ROOT

import gizmo_codec as gz

DISTRIBUTION = importlib.metadata.distribution("gizmo-codec")


def test_the_version_is_the_librarys():
    version = tomllib.loads((ROOT / "Cargo.toml").read_text())["package"]["version"]
    assert gz.__version__ == DISTRIBUTION.version == version


def test_it_is_one_typed_abi3_wheel_that_needs_numpy_alone():
    assert "Tag: cp311-abi3-" in DISTRIBUTION.read_text("WHEEL")
    assert {"py.typed", "_native.pyi"} <= {file.name for file in DISTRIBUTION.files}
    assert [need for need in DISTRIBUTION.requires if "extra" not in need] == ["numpy>=1.26"]


def test_it_carries_the_licences_of_what_is_linked():
    assert DISTRIBUTION.read_text("licenses/LICENSE.txt") == (ROOT / "LICENSE").read_text()
    texts = DISTRIBUTION.read_text("licenses/THIRD-PARTY-LICENSES.txt")
    for name in ("pyo3", "libsais", "crc32fast", "Ilya Grebnov", "The Rust standard library"):
        assert name in texts


def test_the_stub_has_what_the_native_module_has():
    stub = (ROOT / "python/lib/gizmo_codec/_native.pyi").read_text()
    declared = {}
    exec(f"from __future__ import annotations\n{stub}", declared)
    for name, kind in vars(gz._native).items():
        if isinstance(kind, type):
            assert signatures(declared[name]) == signatures(kind)


def signatures(kind):
    methods = {name: method for name, method in vars(kind).items() if not name.startswith("_")}
    return {
        name: callable(method) and list(inspect.signature(method).parameters)
        for name, method in methods.items()
    }


@pytest.mark.parametrize("page", ["docs/python.md", "python/README.md", "README.md"])
def test_the_manuals_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = re.findall(r"^```python\n(.*?)^```", (ROOT / page).read_text(), re.DOTALL | re.MULTILINE)
    assert examples
    names = {}
    for example in examples:
        exec(example, names)
