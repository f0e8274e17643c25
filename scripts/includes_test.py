"""Tests of includes.py on small trees. scripts/lint runs them."""
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SOUND = {
    "lib/include/fdverify/grid.hpp": "",
    "lib/internal/fdverify/internal/text.hpp": "fdverify/grid.hpp",
    "lib/src/grid/axis.hpp": "fdverify/internal/text.hpp",
    "lib/src/schemes/lines/time/step.hpp": "grid/axis.hpp",
    "lib/src/schemes/lines/space/flux.hpp": "schemes/lines/time/step.hpp",
    "lib/src/schemes/plane/adi.hpp": "schemes/lines/space/flux.hpp",
    "reports/src/figure.hpp": "",
    "verification/src/run/run.hpp": "fdverify/internal/text.hpp",
    "verification/src/present/plot.hpp": "figure.hpp",
    "verification/cli/main.cpp": "present/plot.hpp",
}
WRONG = [
    ("verification/src/run/a.cpp", "present/plot.hpp", "later in the order"),
    ("verification/src/run/a.cpp", "../present/plot.hpp", "later in the order"),
    ("lib/src/schemes/lines/a.cpp", "schemes/plane/adi.hpp", "later in the order"),
    ("lib/include/fdverify/a.hpp", "grid/axis.hpp", "later in the order"),
    ("lib/src/grid/a.cpp", "figure.hpp", "lib must not depend on reports"),
    ("reports/src/a.cpp", "run/run.hpp", "reports must not depend on verification"),
    ("verification/cli/a.cpp", "grid/axis.hpp", "only through lib/include"),
    ("verification/src/run/a.cpp", "figure.hpp", "made in present"),
    ("verification/src/misc/a.cpp", "run/run.hpp", "not in ORDER"),
    ("lib/src/schemes/lines/time/a.cpp", "schemes/lines/space/flux.hpp", "a circle"),
]


def run(files: dict[str, str], *arguments: str) -> tuple[int, str]:
    """The exit code and the output for a tree whose files each include one header."""
    with tempfile.TemporaryDirectory() as root:
        for name, header in files.items():
            Path(root, name).parent.mkdir(parents=True, exist_ok=True)
            Path(root, name).write_text(f'#include "{header}"\n' if header else "")
        script = str(Path(__file__).with_name("includes.py"))
        done = subprocess.run([sys.executable, script, "--root", root, *arguments],
                              capture_output=True, text=True)
        return done.returncode, done.stdout


class Includes(unittest.TestCase):
    def test_a_sound_tree_passes(self) -> None:
        self.assertEqual(run(SOUND), (0, ""))

    def test_each_wrong_include_is_caught(self) -> None:
        for file, header, reason in WRONG:
            with self.subTest(file=file, header=header):
                code, output = run(SOUND | {file: header})
                self.assertEqual(code, 1)
                self.assertIn(file, output)
                self.assertIn(reason, output)

    def test_a_header_is_linted_through_a_source_that_reaches_it(self) -> None:
        self.assertEqual(run(SOUND, "--sources-of", "reports/src/figure.hpp"),
                         (0, "verification/cli/main.cpp\n"))


if __name__ == "__main__":
    unittest.main()
