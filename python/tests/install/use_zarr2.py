import json
import sys
from pathlib import Path

import numcodecs
import numpy as np
import zarr

assert zarr.__version__.startswith("2.")
assert "gizmo_codec" not in sys.modules

mask = np.tri(70, 90, dtype=bool)
for name, order, data in [("c", "C", mask), ("fortran", "F", mask), ("floats", "C", mask * 1.5)]:
    codec = numcodecs.get_codec({"id": "gizmo"})
    zarr.array(data, store=f"{name}.zarr", chunks=(35, 45), order=order, compressor=codec)
    assert json.loads(Path(f"{name}.zarr/.zarray").read_text())["compressor"]["id"] == "gizmo"
    stored = zarr.open(f"{name}.zarr")
    assert np.array_equal(stored[:], data)
    assert np.array_equal(stored[:35, :45], data[:35, :45])
    assert np.array_equal(stored[3:50, 7], data[3:50, 7])
