"""The ways in which a piece of work is run and timed. Each run is a process of its own."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from large_outputs import write_case

HERE = Path(__file__).resolve().parent


class BenchError(Exception):
    """A contender failed, or two of them disagree."""


@dataclass(frozen=True)
class Places:
    programs: Path
    scratch: Path


@dataclass(frozen=True)
class Run:
    seconds: float
    answer: NDArray[np.float64]
    updates: float = 0


Contender = Callable[[Places], Run]


def execute(command: list[str], **environment: str) -> tuple[str, float]:
    """The command's standard output and wall time."""
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)
    seconds = time.perf_counter() - start
    if done.returncode != 0:
        raise BenchError(f"{' '.join(command)} exited with {done.returncode}\n{done.stderr}")
    return done.stdout, seconds


def benchmark_command(places: Places, name: str) -> list[str]:
    program = str(places.programs / "fdverify_benchmarks")
    return [program, f"--benchmark_filter=^{name}/", "--benchmark_format=json"]


def compiled(name: str) -> Contender:
    """A benchmark of main.cpp."""

    def run(places: Places) -> Run:
        answer = places.scratch / "answer"
        output, _ = execute(benchmark_command(places, name), FDVERIFY_ANSWER=str(answer))
        (result,) = json.loads(output)["benchmarks"]
        return Run(result["real_time"], np.fromfile(answer), result["updates"])

    return run


def script(name: str, whole_process: bool = False) -> Contender:
    """A baseline of numpy_baselines.py."""

    def run(places: Places) -> Run:
        answer = places.scratch / "answer"
        command = [sys.executable, str(HERE / "numpy_baselines.py"), name, str(answer)]
        output, seconds = execute(command)
        return Run(seconds if whole_process else float(output), np.fromfile(answer))

    return run


def run_command(places: Places, *arguments: str) -> list[str]:
    out = tempfile.mkdtemp(dir=places.scratch)  # clearing an earlier report would be timed too
    return [str(places.programs / "fdverify"), "run", *arguments, "--out", out, "--json"]


def program(*arguments: str) -> Contender:
    """The whole process `fdverify run`. Its answer is the max error on every level."""

    def run(places: Places) -> Run:
        output, seconds = execute(run_command(places, *arguments))
        levels = [level for case in json.loads(output)["cases"] for level in case["levels"]]
        errors = [(level.get("errors") or {}).get("max") for level in levels]
        return Run(seconds, np.array([-1 if error is None else error for error in errors]))

    return run


def on_large_output(name: str, by_numpy: bool = False) -> Contender:
    """The whole process, on files of large_outputs.py that are written beforehand."""

    def run(places: Places) -> Run:
        case = write_case(name, places.scratch)
        if not by_numpy:
            return program(str(case), "--no-plots")(places)
        answer = places.scratch / "answer"
        _, seconds = execute([sys.executable, str(HERE / "large_outputs.py"), name,
                              str(places.scratch), str(answer)])
        return Run(seconds, np.fromfile(answer))

    return run


def case_file(name: str) -> str:
    return str(HERE / "cases" / f"{name}.toml")


def fastest(contenders: list[Contender], rounds: int, places: Places) -> list[Run]:
    """The best run of each. They take turns, so that a slow spell of the machine hits all alike."""
    best = [contender(places) for contender in contenders]
    for _ in range(rounds - 1):
        best = [
            replace(run, seconds=min(run.seconds, contender(places).seconds))
            for run, contender in zip(best, contenders)
        ]
    return best


def peak_megabytes(command: list[str]) -> float:
    """Measured by GNU time: a child of this process would start from this process's own peak."""
    done = subprocess.run(["time", "--format=%M", *command], capture_output=True, text=True)
    if done.returncode != 0:
        raise BenchError(f"{' '.join(command)} exited with {done.returncode}\n{done.stderr}")
    return int(done.stderr.split()[-1]) * 1024 / 1e6
