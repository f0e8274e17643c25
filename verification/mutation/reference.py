"""Decides whether a solver is wrong without fdverify, from its errors on a longer ladder."""
import enum
import math
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

# The limit is on processor time, so that a busy machine changes no result.
LIMITED = ["prlimit", "--cpu=2:3", f"--as={2**30}", "--core=0"]
WALL_SECONDS = 120
END = 0.5  # the final time of every unsteady case
SAME_VALUE = 1e-10  # above round-off and the iteration's error, below every truncation error
KEPT_ORDER = 0.1  # the unchanged solvers are well within this of their order
LOST_ORDER = 0.25  # half way to the smallest loss that a slip causes, which is half an order
# Far above the solvers' own finest errors. If two halvings of h have not halved such an error, the
# costly further levels are not run.
GROSS_ERROR = 0.01

Rows = list[list[float]]


class Label(enum.Enum):
    WRONG = "wrong limit or lost order"
    CRASHES = "crashes or hangs"
    SAME_ORDER = "same order, other constant"
    UNCHANGED = "output unchanged"
    UNCLEAR = "unclear"


@dataclass(frozen=True)
class Subject:
    """A solver NAME.c, whose case is NAME.toml."""
    name: str
    order: int
    ladder: list[int]  # that of the case
    further: list[int]
    steps: Callable[[int], int] | None
    exact: Callable[..., float]  # at the final time


SUBJECTS = [
    Subject("heat", 2, [10, 20, 40, 80, 160], [320, 640, 1280], lambda n: n,
            lambda x: math.sin(3 * x + 0.5 + 2 * END)),
    Subject("advection", 3, [20, 40, 80, 160], [320, 640, 1280], lambda n: n,
            lambda x: math.exp(0.5 * math.sin(2 * math.pi * (x - 0.8 * END)))),
    Subject("poisson", 2, [8, 16, 32, 64], [128, 256], None,
            lambda x, y: math.exp(x) * math.sin(2 * y + 0.4)),
    Subject("wave", 2, [16, 32, 64, 128, 256], [512, 1024, 2048], lambda n: n,
            lambda x: math.sin(3 * x + 0.4 - 3.6 * END)),
    Subject("burgers", 2, [10, 20, 40, 80], [160, 320, 640], lambda n: n * n // 10,
            lambda x: 0.6 - 0.4 * math.tanh(4 * (x - 0.3 - 0.6 * END))),
]


def run_level(subject: Subject, folder: Path, n: int) -> Rows | Label:
    """The rows that the folder's solver prints, or the label that its failure earns."""
    time = [str(subject.steps(n)), str(END)] if subject.steps else []
    try:
        done = subprocess.run([*LIMITED, "./solver", str(n), *time], cwd=folder, text=True,
                              capture_output=True, timeout=WALL_SECONDS)
    except subprocess.TimeoutExpired:
        return Label.UNCLEAR
    if done.returncode != 0:
        return Label.CRASHES
    rows = [[float(word) for word in line.split()] for line in done.stdout.splitlines()]
    return rows if all(math.isfinite(row[-1]) for row in rows) else Label.WRONG


def run_ladder(subject: Subject, folder: Path, ladder: list[int]) -> list[Rows] | Label:
    levels = []
    for n in ladder:
        rows = run_level(subject, folder, n)
        if isinstance(rows, Label):
            return rows
        levels.append(rows)
    return levels


def max_errors(subject: Subject, levels: list[Rows]) -> list[float]:
    return [max(abs(row[-1] - subject.exact(*row[:-1])) for row in rows) for rows in levels]


def label_of_errors(errors: list[float], order: int) -> Label:
    """Judges the last two halvings of h. An order that is low but still rising is unclear."""
    if min(errors[-3:]) == 0:
        return Label.UNCLEAR
    before, last = (math.log2(errors[k - 1]) - math.log2(errors[k]) for k in (-2, -1))
    if max(abs(before - order), abs(last - order)) <= KEPT_ORDER:
        return Label.SAME_ORDER
    rising = last > before + KEPT_ORDER
    return Label.WRONG if last < order - (2 if rising else 1) * LOST_ORDER else Label.UNCLEAR


def judge(subject: Subject, folder: Path, original: list[Rows]) -> tuple[Label, list[float]]:
    """The label of the folder's solver, and its errors as far as they were measured."""
    levels = run_ladder(subject, folder, subject.ladder)
    if isinstance(levels, Label):
        return levels, []
    errors = max_errors(subject, levels)
    if errors[-1] > max(GROSS_ERROR, errors[-3] / 2):
        return Label.WRONG, errors
    further = run_ladder(subject, folder, subject.further)
    if isinstance(further, Label):
        # A run that ends early here may be only slow, or short of memory: its order is unknown.
        return Label.UNCLEAR if further == Label.CRASHES else further, errors
    levels += further
    errors += max_errors(subject, further)
    same = all(abs(row[-1] - old[-1]) <= SAME_VALUE
               for rows, old_rows in zip(levels, original) for row, old in zip(rows, old_rows))
    return Label.UNCHANGED if same else label_of_errors(errors, subject.order), errors
