import importlib.metadata
import sys
from pathlib import Path

import numpy as np

import gizmo_codec as gz

package = Path(gz.__file__).parent
assert package.is_relative_to(sys.prefix)
assert {"py.typed", "_native.pyi", "_native.abi3.so"} <= {path.name for path in package.iterdir()}

distribution = importlib.metadata.distribution("gizmo-codec")
assert {entry.group for entry in distribution.entry_points} == {"zarr.codecs", "numcodecs.codecs"}
assert "MIT" in distribution.read_text("licenses/LICENSE.txt")
assert "libsais" in distribution.read_text("licenses/THIRD-PARTY-LICENSES.txt")

mask = np.tri(200, dtype=bool)
stream = gz.encode(mask)
assert len(stream) < mask.size / 80
assert np.array_equal(gz.decode(stream), mask)
assert gz.encode(np.asfortranarray(mask, np.int16)) == stream
assert gz.Bitmap(gz.encode_positions(np.array([3, 9]))).contains(np.array([3, 4])).tolist() == [True, False]
assert gz.decompress(gz.compress(b"red, black, " * 99, level="best")) == b"red, black, " * 99
assert np.allclose(gz.restore_pairs(gz.quantize_pairs([1 + 2j], 0.01)), [[1, 2]], atol=0.01)
