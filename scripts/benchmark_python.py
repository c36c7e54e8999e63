"""The CPU-seconds of a million rays from Python, over those of the same rays in `render --quality exact`.

usage: python scripts/benchmark_python.py [BACKEND]     with the package installed, on Linux or macOS

Each side's start-up is measured on 8 × 8 rays and taken off. The best of three turns counts.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import tidelens

SIDE = 1000


def cpu_seconds(work: Callable[[], object]) -> float:
    before = sum(os.times()[:4])
    work()
    return sum(os.times()[:4]) - before


def command(preset: str, backend: str, side: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        flags = ["--quality", "exact", "--size", f"{side}x{side}", "--backend", backend, "-o", f"{folder}/picture.png"]
        words = [sys.executable, "-m", "tidelens", "render", preset, *flags]
        return cpu_seconds(lambda: subprocess.run(words, check=True, capture_output=True))


def python(preset: str, backend: Any, side: int) -> float:
    """Both presets' cameras rest at (0, −20, 0), where space is stretched along the line of sight."""
    across = np.tan(np.radians(30)) * ((np.arange(side) + 0.5) * 2 / side - 1)
    directions = np.stack(np.broadcast_arrays(across, np.sqrt(1 - 2 / 20), -across[:, None]), axis=-1)
    spacetime = tidelens.Spacetime(preset)
    return cpu_seconds(lambda: spacetime.trace([0, 0, -20, 0], directions, backend=backend))


def cost(measure: Callable[[int], float]) -> float:
    return min(measure(SIDE) for _ in range(3)) - min(measure(8) for _ in range(3))


def main() -> None:
    backend = sys.argv[1] if len(sys.argv) > 1 else "cpu"
    for preset in ["dense", "quadrupole"]:
        ours, theirs = (cost(partial(side, preset, backend)) for side in (python, command))
        print(f"{preset} on {backend}: {ours:.2f} s from Python, {theirs:.2f} s in render, ratio {ours / theirs:.2f}")


if __name__ == "__main__":
    main()
