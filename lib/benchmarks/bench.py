"""Times fdverify against a baseline for each piece of work, once their answers agree.

Exits with 0 if every target is met, 1 if one is missed, and 2 if answers differ or a run fails.
"""

import argparse
import json
import os
import sys
import tempfile
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path

import numpy as np

from contenders import BenchError, Contender, Places, Run
from contenders import benchmark_command, case_file, execute, fastest, peak_megabytes, run_command
from contenders import compiled, on_large_output, program, script

# Two orders of operations differ by a rounding in each of 20,000 steps, or by a rounding times the
# condition number, on solutions of size 1. A wrong scheme or step count differs by 1e-6 or more.
ROUNDING = 1e-9


@dataclass(frozen=True)
class Row:
    name: str
    against: str
    baseline: Contender
    ours: Contender
    target: float
    rounds: int = 5
    tolerance: float = ROUNDING
    most_seconds: float | None = None  # a target in place of the ratio


def against_plain(name: str, target: float, jobs: int = 1, rounds: int = 5) -> Row:
    return Row(name if jobs == 1 else f"{name}-jobs-{jobs}", "plain loop",
               compiled(f"{name}/plain"), compiled(f"{name}/jobs-{jobs}"), target, rounds)


def rod(name: str, against: str, target: float) -> Row:
    return Row(name, against, script(name, whole_process=True),
               program(case_file(name), "--no-plots"), target)


def large_output(name: str, against: str, most_seconds: float) -> Row:
    return Row(name, against, on_large_output(name, by_numpy=True), on_large_output(name), 0,
               rounds=2, most_seconds=most_seconds)


ROWS = [
    against_plain("linear-2e4", 2),
    against_plain("linear-4e6", 6, rounds=3),
    against_plain("linear-4e6", 10, jobs=2, rounds=3),
    against_plain("burgers-upwind", 2),
    against_plain("burgers-lax-wendroff", 2),
    Row("tridiagonal", "LAPACK dpttrs", compiled("tridiagonal/dpttrs"),
        compiled("tridiagonal/jobs-1"), 3),
    rod("rod-ftcs", "NumPy", 30),
    rod("rod-crank-nicolson", "NumPy, dpttrs", 6),
    Row("poisson-1024", "SimplicialLDLT", compiled("poisson-1024/ldlt"),
        compiled("poisson-1024/jobs-1"), 50, rounds=1),
    Row("poisson-2048", "SciPy dstn", script("poisson-2048"), compiled("poisson-2048/jobs-1"), 1.5),
    Row("weno5", "NumPy", script("weno5"), compiled("weno5/jobs-1"), 15),
    Row("typed-formula", "built in", compiled("advection/built-in"), compiled("advection/typed"),
        1 / 1.1, rounds=15),
    Row("suite-jobs-2", "--jobs 1", program("--jobs", "1"), program("--jobs", "2"), 1.7, rounds=3,
        tolerance=0),
    large_output("scattered-1e5", "SciPy, lstsq", 2),
    large_output("vtu-1e6", "NumPy", 3),
]

# The arithmetic instructions for one node in each kernel's loop, a multiply-add counting as one.
OPERATIONS = {
    "linear-2e4/jobs-1": 3,
    "linear-4e6/jobs-1": 3,
    "burgers-upwind/jobs-1": 5,
    "burgers-lax-wendroff/jobs-1": 8,
    "tridiagonal/jobs-1": 6,
    "kernel/weno5": 42,
    "kernel/norms": 8,
}

SHOCK_MEGABYTES = 100


def check_agreement(row: Row, baseline: Run, ours: Run) -> None:
    if baseline.answer.size == 0 or baseline.answer.shape != ours.answer.shape:
        raise BenchError(f"{row.name}: the answers have {baseline.answer.size} and "
                         f"{ours.answer.size} values")
    difference = np.abs(baseline.answer - ours.answer).max()
    if not difference <= row.tolerance:
        raise BenchError(f"{row.name}: the answers differ by {difference:.3g}, "
                         f"more than {row.tolerance:g}")


def print_ratios(rows: list[Row], rounds: int | None, places: Places) -> bool:
    print(f"\n{'work':22}{'baseline':16}{'its ms':>9}{'our ms':>9}{'ratio':>9}{'target':>8}")
    all_met = True
    for row in rows:
        baseline, ours = fastest([row.baseline, row.ours], rounds or row.rounds, places)
        check_agreement(row, baseline, ours)
        ratio = baseline.seconds / ours.seconds
        met = ours.seconds < row.most_seconds if row.most_seconds else ratio >= row.target
        target = f"{row.most_seconds:g} s" if row.most_seconds else f"{row.target:.2g}"
        all_met &= met
        print(f"{row.name:22}{row.against:16}{baseline.seconds * 1e3:9.1f}"
              f"{ours.seconds * 1e3:9.1f}{ratio:9.2f}{target:>8}"
              f"  {'met' if met else 'MISSED'}", flush=True)
    return all_met


def print_shares(rounds: int, places: Places) -> None:
    peak, *runs = fastest([compiled(name) for name in ["kernel/peak", *OPERATIONS]], rounds, places)
    peak_rate = peak.updates / peak.seconds
    print(f"\npeak of one core: {peak_rate / 1e9:.1f} multiply-adds a nanosecond")
    print(f"{'kernel':30}{'ns a node':>10}{'operations':>12}{'of peak':>9}")
    for (name, operations), run in zip(OPERATIONS.items(), runs):
        each = run.seconds / run.updates
        print(f"{name:30}{each * 1e9:10.3f}{operations:12}{operations / each / peak_rate:9.0%}")


def print_memory(rounds: int, places: Places) -> bool:
    shock = peak_megabytes(run_command(places, case_file("shock"), "--no-plots"))
    met = shock < SHOCK_MEGABYTES
    print(f"\nshock at h = 0.0001: {shock:.0f} MB, target {SHOCK_MEGABYTES}"
          f"  {'met' if met else 'MISSED'}")
    names = ["linear-4e5/jobs-1", "linear-4e6/jobs-1"]
    small, large = fastest([compiled(name) for name in names], rounds, places)
    less, more = (peak_megabytes(benchmark_command(places, name)) for name in names)
    print(f"ten times the nodes: {large.seconds / small.seconds:.1f} times the time a step, "
          f"{more / less:.1f} times the memory ({less:.0f} and {more:.0f} MB)")
    return met


def print_machine(places: Places) -> None:
    context = json.loads(execute(benchmark_command(places, "kernel/norms"))[0])["context"]
    print(f"{context['num_cpus']} cores at {context['mhz_per_cpu']} MHz, "
          f"Highway target {context['simd']}, load {os.getloadavg()[0]:.1f}")


def main() -> int:
    names = [row.name for row in ROWS] + ["peak", "memory"]
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__,
                                     epilog="rows: " + ", ".join(names))
    parser.add_argument("patterns", nargs="*", default=["*"], metavar="ROW",
                        help="names or globs; all rows by default")
    parser.add_argument("--rounds", type=int, help="runs of each contender; the best one counts")
    parser.add_argument("--programs", type=Path, default=Path("build/bin"), metavar="DIR",
                        help="where fdverify and fdverify_benchmarks are")
    options = parser.parse_args()
    if options.rounds is not None and options.rounds < 1:
        parser.error("--rounds must be 1 or more")
    for pattern in options.patterns:
        if not any(fnmatch(name, pattern) for name in names):
            parser.error(f"no row matches '{pattern}'; the rows are {', '.join(names)}")
    chosen = {name for name in names if any(fnmatch(name, glob) for glob in options.patterns)}

    met = True
    with tempfile.TemporaryDirectory() as scratch:
        places = Places(options.programs.resolve(), Path(scratch))
        try:
            print_machine(places)
            if rows := [row for row in ROWS if row.name in chosen]:
                met &= print_ratios(rows, options.rounds, places)
            if "peak" in chosen:
                print_shares(options.rounds or 5, places)
            if "memory" in chosen:
                met &= print_memory(options.rounds or 3, places)
        except (BenchError, OSError) as error:
            print(f"error: {error}", file=sys.stderr)
            return 2
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
