"""Writes a large mask to Zarr in chunks, reads it back and counts it. No worker holds the whole.

python dask_mask.py mask.zarr [--side 65536] [--scheduler ADDRESS]
"""

import argparse
from contextlib import nullcontext

import dask.array as da
import numpy as np
import zarr
from distributed import Client, LocalCluster

from gizmo_codec.zarr import GizmoCodec


def write_disc(path: str, side: int, chunk: int) -> None:
    """Stores a square mask that is true inside a disc. Each chunk is made by the worker that writes it."""
    squares = (da.arange(side, chunks=chunk) - side // 2) ** 2
    mask = da.blockwise(np.less.outer, "yx", squares, "y", (side // 2) ** 2 - squares, "x", dtype=bool)
    stored = zarr.create_array(
        path, shape=mask.shape, chunks=(chunk, chunk), dtype=bool, serializer=GizmoCodec(), compressors=None
    )
    # Dask's chunks are Zarr's, so no two workers write to the same one.
    da.store(mask, stored, lock=False)


def count_trues(path: str) -> int:
    return int(da.from_zarr(path).sum().compute())


def local_cluster() -> LocalCluster:
    return LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)


def main() -> None:
    parser = argparse.ArgumentParser(description="Store a large mask with Dask, and count it.")
    parser.add_argument("path", help="the array to make, which every worker must be able to reach")
    parser.add_argument("--side", type=int, default=65536, help="the mask's height and width")
    parser.add_argument("--chunk", type=int, default=4096, help="a chunk's height and width")
    parser.add_argument("--scheduler", help="a cluster's address, in place of two local workers")
    arguments = parser.parse_args()
    cluster = nullcontext(arguments.scheduler) if arguments.scheduler else local_cluster()
    with cluster as address, Client(address):
        write_disc(arguments.path, arguments.side, arguments.chunk)
        print(f"{count_trues(arguments.path)} of {arguments.side**2} events are true")


if __name__ == "__main__":
    main()
