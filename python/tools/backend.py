"""The build backend: maturin's, once the licences that the package carries are in place."""

import functools
import os
import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import ParamSpec

import maturin

PACKAGE = Path(__file__).resolve().parent.parent
Arguments = ParamSpec("Arguments")

os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"


def gather_licences() -> None:
    shutil.copyfile(PACKAGE.parent / "LICENSE", PACKAGE / "LICENSE.txt")
    texts = subprocess.check_output(["sh", PACKAGE.parent / "packaging" / "licences"], cwd=PACKAGE)
    (PACKAGE / "THIRD-PARTY-LICENSES.txt").write_bytes(texts)


def with_licences(hook: Callable[Arguments, str]) -> Callable[Arguments, str]:
    @functools.wraps(hook)
    def run(*arguments: Arguments.args, **options: Arguments.kwargs) -> str:
        if not shutil.which("cargo"):
            raise SystemExit("gizmo-codec needs Rust to build, and `cargo` was not found.")
        # An sdist comes with them.
        if not (PACKAGE / "PKG-INFO").exists():
            gather_licences()
        return hook(*arguments, **options)

    return run


build_editable = with_licences(maturin.build_editable)
build_sdist = with_licences(maturin.build_sdist)
build_wheel = with_licences(maturin.build_wheel)
prepare_metadata_for_build_editable = with_licences(maturin.prepare_metadata_for_build_editable)
prepare_metadata_for_build_wheel = with_licences(maturin.prepare_metadata_for_build_wheel)
