#!/usr/bin/env python3
"""Checks the direction of includes: prints each one that is wrong, and exits 1 if there is any.

lib and reports include only themselves. verification includes reports, and lib through lib/include
and lib/internal. Within a tree a folder includes only those before it in ORDER, and no folders
include each other in a circle.
"""
import argparse
import graphlib
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# Tests, examples and whatever else stands outside src/ come after all of these.
ORDER = {
    "lib": "support kernels linear expr problem grid schemes/core schemes/stencil schemes/lines "
           "schemes/plane schemes/registry".split(),
    "reports": ["."],
    "verification": "model readers field order analysis codegen external run stability diagnosis "
                    "study case results present suite".split(),
}
INTERFACES = ["include", "internal"]
FIGURE_HEADERS = {Path("reports/src", name + ".hpp") for name in ("figure", "plots", "thin")}
SUFFIXES = {".c", ".cpp", ".h", ".hpp"}

Graph = dict[Path, list[Path]]


def read_includes(root: Path) -> Graph:
    """For each file, the project's files that it includes. Paths are relative to the root."""
    files = {path.relative_to(root) for tree in ORDER for path in (root / tree).rglob("*")
             if path.suffix in SUFFIXES}
    graph: Graph = {}
    for file in sorted(files):
        folders = [file.parent] + [Path(tree, part) for tree in [file.parts[0], *ORDER]
                                   for part in [*INTERFACES, "src", "tests"]]
        graph[file] = []
        for name in re.findall(r'(?m)^\s*#\s*include\s*["<](.+?)[">]', (root / file).read_text()):
            candidates = (Path(os.path.normpath(folder / name)) for folder in folders)
            graph[file] += [path for path in candidates if path in files][:1]
    return graph


def rank(file: Path) -> int | None:
    """The place of a file's folder in its tree; None if ORDER lacks it."""
    tree, part = file.parts[:2]
    if part != "src":
        return INTERFACES.index(part) - len(INTERFACES) if part in INTERFACES else len(ORDER[tree])
    return next((i for i, folder in enumerate(ORDER[tree])
                 if file.is_relative_to(Path(tree, part, folder))), None)


def objection(file: Path, header: Path) -> str | None:
    tree, other = file.parts[0], header.parts[0]
    own, its = rank(file) or 0, rank(header) or 0
    if tree == other:
        return "its folder comes later in the order" if its > own else None
    if tree != "verification":
        return f"{tree} must not depend on {other}"
    if other == "lib" and header.parts[1] not in INTERFACES:
        return "lib is reached only through lib/include and lib/internal"
    if header in FIGURE_HEADERS and own < ORDER[tree].index("present"):
        return "figures are made in present"
    return None


def circles(graph: Graph) -> Iterator[str]:
    """An include counts for the two folders, with all below them, at which its paths part."""
    examples: dict[Path, dict[Path, str]] = {}
    for file, headers in graph.items():
        for header in headers:
            depth = len(Path(os.path.commonpath([file.parent, header.parent])).parts) + 1
            start, end = (Path(*path.parent.parts[:depth]) for path in (file, header))
            if start != end and not objection(file, header):
                examples.setdefault(start, {}).setdefault(end, f"{file} includes {header}")
    while True:
        try:
            graphlib.TopologicalSorter(examples).prepare()
            return
        except graphlib.CycleError as error:
            circle = error.args[1][::-1]
            steps = [examples[start].pop(end) for start, end in zip(circle, circle[1:])]
            yield "\n  ".join(["a circle of folders:", *steps])


def faults(graph: Graph) -> Iterator[str]:
    for file, headers in graph.items():
        if rank(file) is None:
            yield f"{file}: its folder is not in ORDER of scripts/includes.py"
            continue
        for header in headers:
            if reason := objection(file, header):
                yield f"{file} includes {header}: {reason}"
    yield from circles(graph)


def nearest_sources(graph: Graph, file: Path, most: int = 3) -> list[Path]:
    """A source itself; for a header, the few sources that include it most directly."""
    reached = [file]
    for header in reached:
        users = [user for user in graph if header in graph[user] and user not in reached]
        reached += sorted(users, key=lambda user: user.parent != file.parent)
    return [path for path in reached if path.suffix in {".c", ".cpp"}][:most]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--root", type=Path, default=Path(__file__).resolve().parent.parent,
                        help="the checkout to check (default: the one that holds this script)")
    parser.add_argument("--sources-of", type=Path, nargs="*", metavar="FILE",
                        help="check nothing, and list the sources through which to lint the files")
    arguments = parser.parse_args()
    graph = read_includes(arguments.root)
    if arguments.sources_of is not None:
        for source in {s for file in arguments.sources_of for s in nearest_sources(graph, file)}:
            print(source)
        return 0
    found = list(faults(graph))
    for fault in found:
        print(fault)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
