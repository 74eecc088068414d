"""What a figure was measured on."""

import os
import platform
import re
import resource
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path

import psutil


def hardware() -> str:
    """The processor, the cores that this process may use, and the versions that speed depends on."""
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.+)", info.read_text()) if info.exists() else None
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return (
        f"{model[1] if model else platform.machine()}, {cores} cores, {platform.system()}, "
        f"Python {platform.python_version()}, numba {version('numba')}"
    )


def peak_megabytes() -> float:
    """The most memory that this process has held."""
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


@contextmanager
def noting_steal() -> Iterator[None]:
    """Say afterwards how much a virtual machine's host withheld its cores, since times rise with that."""

    def seconds() -> tuple[float, float]:
        times = psutil.cpu_times()
        return getattr(times, "steal", 0.0), times.user + times.system

    before = seconds()
    yield
    stolen, used = (now - then for now, then in zip(seconds(), before, strict=True))
    print(f"  the host withheld {stolen / (stolen + used):.0%} of the processor time asked for", flush=True)
