"""Large solution files, the cases that judge them, and NumPy scripts that do the same work.

Run as a script, it takes a name, the folder that `write_case` filled, and a file for the answer:
the max error on each level, or -1 where there is none.
"""

import itertools
import re
import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

LEVELS = {"scattered-1e5": [6, 12, 24, 47], "vtu-1e6": [25, 50, 100]}
CASE = """
problem = {{ equation = "u_xx + u_yy + u_zz = 0", x = [0, 1], y = [0, 1], z = [0, 1]{exact} }}
method.command = ["cat", "{name}-{{n}}"]
refine.n = {levels}
expect.order = 2
"""


def solution(points: Array, n: float = np.inf) -> Array:
    """A polynomial that a fit of degree 5 reproduces, with an error of order 2."""
    x, y, z = points.T
    values: Array = (x - y) ** 3 * z**2 + x * y + (1 + x * z / 100) / n**2
    return values


def write_scattered(file: Path, n: int) -> None:
    points = np.random.default_rng(n).random((n**3, 3))
    with file.open("wb") as out:
        np.save(out, np.column_stack([points, solution(points, n)]))


def write_vtu(file: Path, n: int) -> None:
    """n^3 hexahedra with a value in each, as raw appended data."""
    axis = np.arange(n + 1) / n
    points = np.stack(np.meshgrid(axis, axis, axis, indexing="ij")[::-1], axis=-1).reshape(-1, 3)
    first = np.arange(len(points)).reshape(3 * [n + 1])[:-1, :-1, :-1].ravel()
    square = np.array([0, 1, n + 2, n + 1])
    cells = first[:, None] + np.concatenate([square, square + (n + 1) ** 2])
    blocks = [points.tobytes(), cells.astype("<i8").tobytes(),
              (8 * np.arange(1, n**3 + 1, dtype="<i8")).tobytes(), bytes([12]) * n**3,
              solution(points[first] + 0.5 / n, n).tobytes()]
    at = [f'format="appended" offset="{offset}"/>'
          for offset in np.cumsum([0] + [8 + len(block) for block in blocks])]
    header = f"""<VTKFile type="UnstructuredGrid" byte_order="LittleEndian" header_type="UInt64">
<UnstructuredGrid><Piece NumberOfPoints="{len(points)}" NumberOfCells="{n**3}">
<Points><DataArray type="Float64" NumberOfComponents="3" {at[0]}</Points>
<Cells><DataArray type="Int64" Name="connectivity" {at[1]}
<DataArray type="Int64" Name="offsets" {at[2]}<DataArray type="UInt8" Name="types" {at[3]}</Cells>
<CellData><DataArray type="Float64" Name="u" {at[4]}</CellData>
</Piece></UnstructuredGrid><AppendedData encoding="raw">_"""
    data = b"".join(len(block).to_bytes(8, "little") + block for block in blocks)
    file.write_bytes(header.encode() + data + b"\n</AppendedData></VTKFile>\n")


def write_case(name: str, folder: Path) -> Path:
    """Writes the case and its solver's output, unless they are there."""
    case = folder / f"{name}.toml"
    if not case.exists():
        is_vtu = name.startswith("vtu")
        for n in LEVELS[name]:
            (write_vtu if is_vtu else write_scattered)(folder / f"{name}-{n}", n)
        exact = ', exact = "(x - y)^3*z^2 + x*y"' if is_vtu else ""
        case.write_text(CASE.format(name=name, levels=LEVELS[name], exact=exact))
    return case


def scattered_difference(coarse: Array, fine: Array) -> float:
    """Against a fit of degree 5 to the nearest 168 points, as fdverify makes."""
    from scipy.spatial import cKDTree

    i, j, k = np.array([p for p in itertools.product(range(6), repeat=3) if sum(p) <= 5]).T
    distances, nearest = cKDTree(fine[:, :3]).query(coarse[:, :3], 3 * len(i))
    largest = 0.0
    for point, near, radius in zip(coarse, nearest, distances[:, -1]):
        x, y, z = ((fine[near, :3] - point[:3]) / radius).T[:, :, None] ** np.arange(6)
        fit = np.linalg.lstsq(x[:, i] * y[:, j] * z[:, k], fine[near, 3], rcond=None)[0]
        largest = max(largest, abs(point[3] - fit[0]))
    return largest


def vtu_error(data: bytes) -> float:
    """It knows the file's layout, and takes a centroid for the mean of the corners."""
    start = data.index(b'"raw">_') + 7
    offsets = [start + int(text) for text in re.findall(rb'offset="(\d+)"', data[:start])]
    blocks = [data[at + 8:at + 8 + int.from_bytes(data[at:at + 8], "little")] for at in offsets]
    points = np.frombuffer(blocks[0]).reshape(-1, 3)
    centres = points[np.frombuffer(blocks[1], "<i8").reshape(-1, 8)].mean(axis=1)
    return float(np.abs(np.frombuffer(blocks[4]) - solution(centres)).max())


def main(name: str, folder: str, answer_file: str) -> None:
    files = [Path(folder, f"{name}-{n}") for n in LEVELS[name]]
    if name.startswith("vtu"):
        errors = [vtu_error(file.read_bytes()) for file in files]
    else:
        levels = [np.load(file) for file in files]
        errors = [scattered_difference(*pair) for pair in zip(levels, levels[1:])] + [-1]
    np.array(errors).tofile(answer_file)


if __name__ == "__main__":
    main(*sys.argv[1:])
