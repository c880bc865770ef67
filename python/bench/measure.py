"""Timing calls, and writing tables."""

import time
from collections.abc import Callable, Iterable, Sequence


def shortest_times(calls: Sequence[Callable[[], object]], turns: int) -> list[float]:
    """Each call's least CPU time, which counts freeing its result. They take turns, to share any noise."""
    times = [float("inf")] * len(calls)
    for _ in range(turns):
        for at, call in enumerate(calls):
            start = time.process_time()
            call()
            times[at] = min(times[at], time.process_time() - start)
    return times


def table(title: str, columns: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = (f"| {' | '.join(cells)} |\n" for cells in (columns, ["---"] * len(columns), *rows))
    return f"### {title}\n\n{''.join(lines)}"


def require_same(name: str, is_same: bool) -> None:
    if not is_same:
        raise SystemExit(f"{name} gave a wrong result")
