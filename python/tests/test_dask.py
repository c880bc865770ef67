import math
import os
import runpy

import pytest
from distributed import Client
from samples import ROOT

SIDE, CHUNK = 24_000, 3000


def peak_memory():
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) * 1024 for line in status if line.startswith("VmHWM"))


@pytest.mark.filterwarnings("default")
def test_the_example_on_two_worker_processes(tmp_path, monkeypatch, capsys):
    example, path = runpy.run_path(ROOT / "python/examples/dask_mask.py"), str(tmp_path / "mask.zarr")
    with example["local_cluster"]() as cluster, Client(cluster) as client:
        options = [f"--side={SIDE}", f"--chunk={CHUNK}", f"--scheduler={cluster.scheduler_address}"]
        monkeypatch.setattr("sys.argv", ["dask_mask.py", path, *options])
        example["main"]()
        processes = set(client.run(os.getpid).values())
        tasks = client.run(lambda dask_worker: dask_worker.state.executed_count).values()
        peaks = client.run(peak_memory).values()

    radius = SIDE // 2
    trues = sum(2 * math.isqrt(radius**2 - row**2 - 1) + 1 for row in range(1 - radius, radius))
    assert capsys.readouterr().out == f"{trues} of {SIDE**2} events are true\n"
    assert len(processes - {os.getpid()}) == 2
    assert min(tasks) > 0
    assert max(peaks) < SIDE**2 / 2
    assert sum(file.stat().st_size for file in tmp_path.rglob("*") if file.is_file()) < SIDE**2 / 1000
