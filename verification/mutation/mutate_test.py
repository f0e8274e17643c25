"""Tests of scripts/mutate. FDVERIFY_PROGRAM names the program."""
import os
import subprocess
import sys
import tomllib
import unittest

from mutants import Mutant, shuffled_mutants
from mutate import HERE, checked_original, drawn, report, source_of, try_mutant
from reference import END, SUBJECTS, Label, label_of_errors

PROGRAM = os.environ["FDVERIFY_PROGRAM"]
WAVE = next(subject for subject in SUBJECTS if subject.name == "wave")


def wave_with(old: str, new: str) -> Mutant:
    start = source_of(WAVE).index(old)
    return Mutant(source_of(WAVE), start, start + len(old), new)


def script(*arguments: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([sys.executable, "-B", str(HERE / "mutate.py"), "--program", PROGRAM,
                           "--solver", "wave", *arguments], capture_output=True, text=True)


class Mutation(unittest.TestCase):
    def test_each_token_is_changed_within_its_type_and_scope(self) -> None:
        source = ("// 1 + 2\nvoid f(int n, double* u) {\n"
                  "for (int j = 0; j < n; ++j) { u[j] = 0.5; }\nu[n] -= 1; }\nint main() { 3; }")
        changes = [(source[m.start:m.end], m.replacement) for m in shuffled_mutants(source, "1")]
        self.assertCountEqual(changes, [
            ("0", "1"), ("j", "n"), ("<", "<="), ("n", "j"), ("j", "n"), ("j", "n"), ("0.5", "1.0"),
            ("0.5", "0.25"), ("0.5", "0.505"), ("0.5", "0.4995"), ("-=", "+="), ("-=", "="),
            ("1", "2"), ("1", "0")])

    def test_the_seed_alone_chooses_the_mutants(self) -> None:
        self.assertEqual(drawn(SUBJECTS, 1, 20), drawn(SUBJECTS, 1, 50)[:20])
        self.assertNotEqual(drawn(SUBJECTS, 1, 20), drawn(SUBJECTS, 2, 20))

    def test_the_reference_extends_the_ladder_of_each_case(self) -> None:
        for subject in SUBJECTS:
            case = tomllib.loads((HERE / f"{subject.name}.toml").read_text())
            self.assertEqual(case["refine"]["n"], subject.ladder)
            self.assertEqual(case["expect"]["order"], subject.order)
            self.assertEqual(case["problem"].get("t"), [0, END] if subject.steps else None)

    def test_errors_are_labelled_by_their_order(self) -> None:
        tables: list[tuple[list[float], Label]] = [
            ([16, 4, 1], Label.SAME_ORDER), ([4, 2, 1], Label.WRONG), ([17, 5, 2], Label.WRONG),
            ([1, 1, 1], Label.WRONG), ([8, 3.2, 1], Label.UNCLEAR), ([64, 8, 1], Label.UNCLEAR)]
        for errors, label in tables:
            self.assertEqual(label_of_errors(errors, 2), label, errors)

    def test_known_mutants_get_the_labels_of_theory(self) -> None:
        original = checked_original(WAVE, PROGRAM, [])
        for old, new, label, passes in [
                ("0.5 * bend", "1.0 * bend", Label.WRONG, False),  # a first-order start
                ("1.2 * dt", "1.1988 * dt", Label.WRONG, False),
                ("1.2 * dt", "0.6 * dt", Label.WRONG, False),
                ("0.5 * bend", "0.5 * bend + dt * dt * dt", Label.SAME_ORDER, True),
                ("j < n", "j <= n", Label.UNCHANGED, True),  # the wall is set afterwards
                ("zeros(n + 1)", "zeros(1 << 28)", Label.CRASHES, False)]:  # the memory limit
            trial = try_mutant(WAVE, wave_with(old, new), original, PROGRAM, [])
            assert trial
            self.assertEqual((trial.label, trial.verdict == "pass"), (label, passes), new)
        self.assertIsNone(try_mutant(WAVE, wave_with("dt / h", "dt / k"), original, PROGRAM, []))

    def test_a_lax_gate_is_shown_up(self) -> None:
        lax = ["--set", "expect.order=1"]
        trial = try_mutant(WAVE, wave_with("0.5 * bend", "1.0 * bend"),
                           checked_original(WAVE, PROGRAM, []), PROGRAM, lax)
        assert trial
        text, misjudged = report([trial], 0)
        self.assertTrue(misjudged)
        self.assertRegex(text, r"(?m)^-.*0\.5 \* bend;\n\+.*1\.0 \* bend;$")
        self.assertIn("1 of 1 wrong mutants pass", text)

    def test_the_script_counts_every_mutant(self) -> None:
        table = script("--count", "3").stdout.split("inconclusive")[-1].splitlines()
        counted = sum(int(word) for row in table[1:1 + len(Label)] for word in row.split()[-4:])
        self.assertEqual(counted + int(table[-1].split()[-4]), 3)

    def test_nothing_is_measured_if_the_unchanged_solver_does_not_pass(self) -> None:
        done = script("--", "--set", "expect.order=4")
        self.assertEqual((done.returncode, done.stdout), (2, ""))
        self.assertIn("wave.c, unchanged", done.stderr)


if __name__ == "__main__":
    unittest.main()
