"""Makes seeded one-token mutants of small C solvers, and counts those that fdverify misjudges.

Exits 1 if a wrong mutant passes or a right one fails, and 2 if nothing could be measured.
"""
import argparse
import itertools
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from mutants import Mutant, shuffled_mutants
from reference import (LIMITED, SUBJECTS, WALL_SECONDS, Label, Rows, Subject, judge,
                       label_of_errors, max_errors, run_ladder)

HERE = Path(__file__).resolve().parent
COMPILE = ["cc", "-O1", "-fwrapv", "-ffp-contract=off", f"-I{HERE}", "solver.c", "-o", "solver",
           "-lm"]
VERDICTS = ["pass", "fail", "inconclusive", "error"]
WRONG = {Label.WRONG, Label.CRASHES}
RIGHT = {Label.SAME_ORDER, Label.UNCHANGED}


class CannotMeasure(Exception):
    pass


@dataclass(frozen=True)
class Trial:
    subject: Subject
    mutant: Mutant
    label: Label
    errors: list[float]
    verdict: str
    message: str


def source_of(subject: Subject) -> str:
    return (HERE / f"{subject.name}.c").read_text()


@contextmanager
def built(subject: Subject, source: str) -> Iterator[Path | None]:
    """A temporary folder with the solver and its case; None if the source does not compile."""
    with tempfile.TemporaryDirectory(prefix="fdverify-mutant-") as name:
        folder = Path(name)
        (folder / "solver.c").write_text(source)
        shutil.copy(HERE / f"{subject.name}.toml", folder)
        done = subprocess.run(COMPILE, cwd=folder, capture_output=True)
        yield folder if done.returncode == 0 else None


def gate(subject: Subject, folder: Path, program: str, arguments: list[str]) -> tuple[str, str]:
    """The verdict and the message of `fdverify run`."""
    defaults = {"--jobs": "1", "--timeout": str(WALL_SECONDS), "--out": str(folder / "out")}
    given = {argument.partition("=")[0] for argument in arguments}
    done = subprocess.run(
        [program, "run", str(folder / f"{subject.name}.toml"), "--json", "--no-plots",
         "--launcher", " ".join(LIMITED),
         *(f"{key}={value}" for key, value in defaults.items() if key not in given), *arguments],
        capture_output=True, text=True)
    try:
        case = json.loads(done.stdout)["cases"][0]
    except (ValueError, LookupError):
        return "error", done.stderr.strip() or f"no result, and exit status {done.returncode}"
    return case["verdict"], case["message"]


def checked_original(subject: Subject, program: str, arguments: list[str]) -> list[Rows]:
    """The output of the solver as it is, which must have its order and pass."""
    with built(subject, source_of(subject)) as folder:
        if folder is None:
            raise CannotMeasure(f"{subject.name}.c does not compile")
        levels = run_ladder(subject, folder, subject.ladder + subject.further)
        if isinstance(levels, Label) or label_of_errors(max_errors(subject, levels),
                                                        subject.order) != Label.SAME_ORDER:
            raise CannotMeasure(f"{subject.name}.c does not have order {subject.order}")
        verdict, message = gate(subject, folder, program, arguments)
        if verdict != "pass":
            raise CannotMeasure(f"{subject.name}.c, unchanged, gets '{verdict}': {message}")
        return levels


def try_mutant(subject: Subject, mutant: Mutant, original: list[Rows], program: str,
               arguments: list[str]) -> Trial | None:
    with built(subject, mutant.source()) as folder:
        if folder is None:
            return None
        return Trial(subject, mutant, *judge(subject, folder, original),
                     *gate(subject, folder, program, arguments))


def drawn(subjects: list[Subject], seed: int, count: int) -> list[tuple[Subject, Mutant]]:
    """A mutant of each solver in turn, so a larger count only adds to a smaller one's."""
    queues = [[(subject, mutant)
               for mutant in shuffled_mutants(source_of(subject), f"{seed} {subject.name}")]
              for subject in subjects]
    return [pair for turn in itertools.zip_longest(*queues) for pair in turn if pair][:count]


def report(trials: list[Trial], uncompiled: int) -> tuple[str, bool]:
    """The text, and whether any mutant was misjudged."""
    passed = [t for t in trials if t.label in WRONG and t.verdict == "pass"]
    failed = [t for t in trials if t.label in RIGHT and t.verdict in ("fail", "error")]
    unclear = [t for t in trials if t.label == Label.UNCLEAR and t.verdict == "pass"]
    lines = []
    for title, listed in [("Wrong, but passed", passed), ("Right, but failed", failed),
                          ("Unclear, and passed", unclear)]:
        for trial in listed:
            errors = " ".join(f"{error:.2e}" for error in trial.errors)
            lines += [f"{title}: {trial.message}",
                      f"Errors from n = {trial.subject.ladder[0]}: {errors or 'a run failed'}",
                      trial.mutant.diff(f"{trial.subject.name}.c")]
    counts = Counter((trial.label, trial.verdict) for trial in trials)
    lines.append(f"{'':28}" + "".join(f"{verdict:>14}" for verdict in VERDICTS))
    lines += [f"{label.value:28}" + "".join(f"{counts[label, v]:14}" for v in VERDICTS)
              for label in Label]
    lines.append(f"\n{len(passed)} of {sum(t.label in WRONG for t in trials)} wrong mutants pass; "
                 f"{len(failed)} of {sum(t.label in RIGHT for t in trials)} right ones fail; "
                 f"{uncompiled} did not compile.")
    return "\n".join(lines), bool(passed or failed)


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/mutate", description=__doc__)
    parser.add_argument("--program", required=True, help=argparse.SUPPRESS)
    parser.add_argument("--seed", type=int, default=1, help="chooses the mutants (default 1)")
    parser.add_argument("--count", type=positive, default=200, help="mutants in all (default 200)")
    parser.add_argument("--solver", action="append", choices=[s.name for s in SUBJECTS],
                        help="only this solver; may be repeated")
    parser.add_argument("--jobs", type=positive, default=os.cpu_count(),
                        help="mutants tried at once (default: one for each core)")
    parser.add_argument("arguments", nargs="*", help="after --, arguments for `fdverify run`")
    options = parser.parse_args()
    subjects = [s for s in SUBJECTS if not options.solver or s.name in options.solver]
    try:
        originals = {s.name: checked_original(s, options.program, options.arguments)
                     for s in subjects}
        with ThreadPoolExecutor(options.jobs) as pool:
            results = list(pool.map(
                lambda pair: try_mutant(pair[0], pair[1], originals[pair[0].name], options.program,
                                        options.arguments),
                drawn(subjects, options.seed, options.count)))
    except (CannotMeasure, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    text, misjudged = report([trial for trial in results if trial], results.count(None))
    print(text)
    return int(misjudged)


if __name__ == "__main__":
    sys.exit(main())
