#include <cfloat>

#include "formats/files.hpp"

BOOST_AUTO_TEST_SUITE(meshes)

using namespace fdverify;
using namespace fdverify::testing;

const std::string triangles = R"(
import meshio
points = np.array([[x, y, 0] for y in nodes for x in nodes])
corners = [5 * j + i for j in range(4) for i in range(4)]
cells = np.array([[c, c + 1, c + 6] for c in corners] + [[c, c + 6, c + 5] for c in corners])
u, means = f(*points.T), f(*points[cells].mean(axis=1).T)
)";

BOOST_AUTO_TEST_CASE(every_encoding_that_meshio_writes) {
  const Files files(triangles + R"(
mesh = meshio.Mesh(points, [("line", [[0, 1], [1, 2]]), ("triangle", cells)],
                   point_data={"u": u, "V": np.stack([0 * u, u, 0 * u], axis=1), "c": 0 * u},
                   cell_data={"c": [[9.0, 9.0], means]})
for version in "4.2", "5.1":
    meshio.vtk.write("binary" + version, mesh, fmt_version=version, binary=True)
    meshio.vtk.write("ascii" + version, mesh, fmt_version=version, binary=False)
meshio.vtu.write("ascii", mesh, binary=False)
meshio.vtu.write("base64", mesh, compression=None)
meshio.vtu.write("zlib", mesh, compression="zlib", header_type="UInt64")
meshio.vtu.write("lzma", mesh, compression="lzma")
for heavy in "XML", "HDF", "Binary":
    meshio.xdmf.write(heavy + ".xdmf", mesh, data_format=heavy)
)");
  const Problem plate = unit_box(2);
  for (const char* name : {"binary4.2", "ascii4.2", "binary5.1", "ascii5.1", "ascii", "base64",
                           "zlib", "lzma", "XML.xdmf", "HDF.xdmf", "Binary.xdmf"}) {
    BOOST_TEST_CONTEXT(name) {
      const SolverOutput output = files.solution(name, plate);
      check_field(output, 25, 1e-10);
      BOOST_TEST((output.cells.shapes == std::vector(32, CellShape::triangle)));
      check_field(files.solution(name, plate, {.fields = {{"u", "V[1]"}}}), 25, 1e-10);
      check_field(files.solution(name, plate, {.fields = {{"u", "c"}}}), 32, 1e-10);
      files.check_refused(name, plate, "V (3 components)", {.fields = {{"u", "w"}}});
      files.check_refused(name, plate, "V[0]", {.fields = {{"u", "V"}}});
      files.check_refused(name, plate, "3 components", {.fields = {{"u", "V[3]"}}});
    }
  }
  files.check_refused("zlib", unit_box(1), "extends in 2 directions");
  files.check_cuts_refused("binary5.1", plate, "legacy VTK", 30, 2);
  files.check_cuts_refused("zlib", plate, "VTK XML", 60, 2);
  files.check_cuts_refused("XML.xdmf", plate, "XDMF", 30, 2);

  const SolverOutput both =
      files.solution("zlib", unit_box(2, {"u", "c", "p"}), {.may_be_absent = {2}});
  check_field(both, 25);
  check_field(both.others.at(0), 32, 1e-13, 1);
  files.check_refused("zlib", unit_box(2, {"u", "p"}), "is named 'p'");
}

/// Writes VTK's XML as its specification gives it, with appended arrays.
const std::string appended = R"(
import base64, zlib, lz4.block
def vtk(name, kind, whole, piece, groups, order="<", encoding="raw", compressor="", time=None):
    code = base64.b64encode if encoding == "base64" else bytes
    data, body = b"", ""
    for group, arrays in groups.items():
        body += f"<{group}>"
        for label, a in arrays.items():
            a = np.asarray(a)
            raw = a.astype(a.dtype.newbyteorder(order)).tobytes()
            body += (f'<DataArray Name="{label}" format="appended" offset="{len(data)}  " type='
                     f'"{a.dtype.name.capitalize()}" NumberOfComponents="{a[0].size}"/>')
            head = [len(raw)]
            if compressor:
                pack = zlib.compress if compressor == "ZLib" else (
                    lambda b: lz4.block.compress(b, store_size=False))
                blocks = [pack(raw[i:i + 40]) for i in range(0, len(raw), 40)]
                head, raw = [len(blocks), 40, len(raw) % 40, *map(len, blocks)], b"".join(blocks)
            data += code(np.array(head, order + "u4").tobytes()) + code(raw)
        body += f"</{group}>"
    clock = time and (f'<FieldData><DataArray Name="TimeValue" type="Float64" format="ascii">{time}'
                      '</DataArray></FieldData>')
    put(name, (f'<VTKFile type="{kind}" byte_order="{"Big" if order == ">" else "Little"}Endian" '
               + (compressor and f'compressor="vtk{compressor}DataCompressor"') +
               f'><{kind} {whole}>{clock or ""}<Piece {piece}>{body}</Piece></{kind}>'
               f'<AppendedData encoding="{encoding}">\n_').encode()
        + data + b"\n</AppendedData></VTKFile>")
def image(name, first, last, scale=1, **options):
    vtk(name, "ImageData", 'Origin="0 0 0" Spacing="0.25 0.25 1"', f'Extent="{first} {last} 0 4 0 0"',
        {"PointData": {"u": scale * on(nodes[first:last + 1], nodes).ravel("F")}}, **options)
)";

BOOST_AUTO_TEST_CASE(structured_grids) {
  const Files files(appended + R"(
image("raw.vti", 0, 4, time=0.5)
image("big.vti", 0, 4, order=">", encoding="base64", compressor="ZLib")
image("lz4.vti", 0, 4, compressor="LZ4")
x = nodes ** 2
middles = (x[1:] + x[:-1]) / 2
vtk("slab.vtr", "RectilinearGrid", "", 'Extent="0 4 0 4 0 1"',
    {"CellData": {"u": on(middles, centres).ravel("F")},
     "Coordinates": {"x": x, "y": nodes, "z": [0.0, 0.1]}})
points = np.array([[x + y * x * (1 - x) / 2, y, z] for z in nodes[::2] for y in nodes for x in nodes])
vtk("bent.vts", "StructuredGrid", "", 'Extent="0 4 0 4 0 2"',
    {"PointData": {"u": f(*points.T)}, "Points": {"p": points}})
vtk("line.vtp", "PolyData", "", 'NumberOfPoints="5" NumberOfLines="1"',
    {"PointData": {"u": f(nodes)}, "Points": {"p": np.outer(nodes, [1, 0, 0])},
     "Lines": {"connectivity": range(5), "offsets": [5]}})
text = lambda a: " ".join(map(repr, a.ravel("F").tolist()))
head = "# vtk DataFile Version 3.0\n\nASCII\nDATASET "
put("points.vtk", head + "STRUCTURED_POINTS\nDIMENSIONS 5 5 1\nORIGIN 0 0 0\nSPACING .25 .25 1\n"
    "CELL_DATA 16\nSCALARS my%20u double\nLOOKUP_TABLE default\n" + text(on(centres, centres)))
put("lines.vtk", (head + f"RECTILINEAR_GRID\nDIMENSIONS 5 5 1\nX_COORDINATES 5 double\n{text(x)}\n"
    f"Y_COORDINATES 5 float\n{text(nodes)}\nZ_COORDINATES 1 float\n0\nPOINT_DATA 25\n"
    "SCALARS u double 1\n" + text(on(x, nodes))).replace("\n", "\r\n"))
put("wide.vtk", open("lines.vtk").read().encode("utf-16"))
)");
  const Problem plate = unit_box(2);
  for (const char* name : {"raw.vti", "big.vti", "lz4.vti", "lines.vtk", "wide.vtk"}) {
    BOOST_TEST_CONTEXT(name) { check_field(files.solution(name, plate), 25); }
  }
  BOOST_TEST(files.solution("raw.vti", plate).t.values == std::vector{0.5});
  check_field(files.solution("slab.vtr", plate), 16);
  check_field(files.solution("points.vtk", plate, {.fields = {{"u", "my u"}}}), 16);
  const SolverOutput bent = files.solution("bent.vts", unit_box(3));
  check_field(bent, 75);
  BOOST_TEST(bent.cells.size() == 32);
  BOOST_TEST(
      std::ranges::equal(bent.cells[0], std::vector<std::size_t>{0, 1, 6, 5, 25, 26, 31, 30}));
  const SolverOutput line = files.solution("line.vtp", unit_box(1));
  check_field(line, 5);
  BOOST_TEST((line.cells.shapes == std::vector(4, CellShape::segment)));
  files.check_cuts_refused("raw.vti", plate, "VTK XML", 20, 27);
  files.check_cuts_refused("big.vti", plate, "VTK XML", 20, 30);
}

BOOST_AUTO_TEST_CASE(pieces_blocks_and_series) {
  const Files files(appended + R"(
import os
os.mkdir("parts")
image("parts/a.vti", 0, 2), image("parts/b.vti", 2, 4), image("old.vti", 0, 4, scale=2)
image("jump.vti", 2, 4, scale=2)
vtk("wall.vtp", "PolyData", "", 'NumberOfPoints="2" NumberOfLines="1"',
    {"CellData": {"u": [9.0]}, "Points": {"p": [[0.0, 0, 0], [1, 0, 0]]},
     "Lines": {"connectivity": [0, 1], "offsets": [2]}})
for name, first, ghost in ("left.vti", 0, 2), ("right.vti", 1, 0):
    vtk(name, "ImageData", 'Spacing="0.25 1 1"', f'Extent="{first} {first + 3} 0 0 0 0"',
        {"CellData": {"u": f(centres[first:first + 3]), "vtkGhostType": 1 * (np.arange(3) == ghost)}})
def index(name, kind, entries): put(name, f'<VTKFile type="{kind}"><{kind}>{entries}</{kind}></VTKFile>')
index("parts/all.pvti", "PImageData", '<Piece Source="a.vti"/><Piece Source="b.vti"/>')
index("jump.pvti", "PImageData", '<Piece Source="parts/a.vti"/><Piece Source="jump.vti"/>')
index("ghosts.pvti", "PImageData", '<Piece Source="left.vti"/><Piece Source="right.vti"/>')
index("all.vtm", "vtkMultiBlockDataSet",
      '<DataSet file="parts/all.pvti"/><Block><DataSet file="wall.vtp"/><DataSet/></Block>')
index("all.pvd", "Collection", '<DataSet timestep="0.5" file="all.vtm"/>'
      '<DataSet timestep="0.25" file="old.vti"/><DataSet timestep="0" file="deleted.vti"/>')
index("circle.pvd", "Collection", '<DataSet file="circle.pvd"/>')
index("lost.pvd", "Collection", '<DataSet file="deleted.vti"/>')
index("folder.pvd", "Collection", '<DataSet file="parts"/>')
)");
  const Problem plate = unit_box(2);
  for (const char* name : {"all.vtm", "all.pvd"}) {
    const SolverOutput output = files.solution(name, plate);
    check_field(output, 25);
    BOOST_TEST(output.cells.size() == 16);
  }
  BOOST_TEST(files.solution("all.pvd", plate).t.values == std::vector{0.5});
  BOOST_TEST(files.solution("jump.pvti", plate).unknowns[0].values.size() == 30);
  check_field(files.solution("ghosts.pvti", unit_box(1)), 4);
  files.check_refused("circle.pvd", plate, "circle");
  files.check_refused("lost.pvd", plate, "'deleted.vti', which is not there");
  files.check_refused("folder.pvd", plate, "not there");
}

BOOST_AUTO_TEST_CASE(a_mesh_one_cell_thick_with_six_digits_in_floats) {
  const Files files(triangles + R"(
six = np.array([float(f"{v:.6g}") for v in means], "f4")
slab = np.vstack([points, points + [0, 0, 0.1]])
meshio.vtu.write("slab", meshio.Mesh(slab, [("wedge", np.hstack([cells, cells + 25]))],
    point_data={"u": 0 * slab[:, 0]}, cell_data={"u": [six], "single": [means.astype("f4").astype("f8")]}))
quadratic = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [.5, 0, 0], [.5, .5, 0], [0, .5, 0]])
for kind in "triangle6", "VTK_LAGRANGE_TRIANGLE":
    meshio.vtu.write(kind, meshio.Mesh(quadratic, [(kind, [range(6)])], {"u": f(*quadratic.T)}))
own = points[cells].reshape(-1, 3)
meshio.vtu.write("unshared", meshio.Mesh(own, [("triangle", np.arange(96).reshape(-1, 3))], {"u": f(*own.T)}))
)");
  const Problem plate = unit_box(2);
  const SolverOutput output = files.solution("slab", plate);
  check_field(output, 32, 6e-6);
  BOOST_TEST((output.cells.shapes == std::vector(32, CellShape::triangle)));
  BOOST_TEST(output.coordinates[0].values.size() == 25);
  BOOST_TEST(output.unknowns[0].rounding.relative == 1e-5, boost::test_tools::tolerance(1e-9));
  BOOST_TEST(
      files.solution("slab", plate, {.fields = {{"u", "single"}}}).unknowns[0].rounding.relative ==
      FLT_EPSILON);
  for (const char* name : {"triangle6", "VTK_LAGRANGE_TRIANGLE"}) {
    BOOST_TEST((files.solution(name, plate).cells.shapes == std::vector{CellShape::triangle6}));
  }
  check_field(files.solution("unshared", plate), 25);
}

BOOST_AUTO_TEST_CASE(finite_element_checkpoints) {
  const Files files(triangles + R"(
from itertools import combinations
def item(a): return f"<DataItem>{' '.join(map(repr, np.ravel(a).tolist()))}</DataItem>"
def checkpoint(name, kind, points, cells, degree, family="CG", last=None):
    # The k-th edge is the one that lacks the k-th set of vertices, in their sorted order.
    corners = set(range(len(cells[0])))
    edges = [list(corners - set(c)) for c in combinations(sorted(corners), len(corners) - 2)]
    places = [[k] for k in sorted(corners)] + (edges if degree == 2 else [])
    values = [scale * f(*points[np.array(cell)[p]].mean(axis=0))
              for cell in cells for scale in (0, 1) for p in places]
    put(name, f"""<Xdmf><Domain><Grid><Topology TopologyType="{kind}">{item(cells)}</Topology>
        <Geometry>{item(points)}</Geometry><Attribute ItemType="FiniteElementFunction" Name="V"
        ElementFamily="{family}" ElementDegree="{degree}" Center="Other">
        {item(range(len(values))[::-1][:last])}{item(values[::-1])}</Attribute></Grid></Domain></Xdmf>""")
checkpoint("p1", "Triangle", points, cells, 1)
checkpoint("p2", "Triangle", points, cells, 2)
checkpoint("solid", "Tetrahedron", np.vstack([np.zeros(3), np.eye(3)]), [[0, 1, 2, 3]], 2)
checkpoint("short", "Triangle", points, cells, 2, last=-1)
checkpoint("broken", "Triangle", points, cells, 1, "DG")
)");
  const Reading second{.fields = {{"u", "V[1]"}}};
  check_field(files.solution("p1", unit_box(2), second), 25);
  check_field(files.solution("p2", unit_box(2), second), 81);
  check_field(files.solution("solid", unit_box(3), second), 10);
  files.check_refused("short", unit_box(2), "do not fit", second);
  files.check_refused("broken", unit_box(2), "continuous elements", second);
}

BOOST_AUTO_TEST_CASE(xdmf_series_and_grids) {
  const Files files(triangles + R"(
with meshio.xdmf.TimeSeriesWriter("series.xdmf") as series:
    series.write_points_cells(points[:, :2], [("triangle", cells)])
    for t in 0, 0.25, 0.5:
        series.write_data(t, point_data={"u": 2 * t * u})
import h5py
with h5py.File("grid.h5", "w") as file:
    file["u"] = np.stack([0 * on(centres, centres[:2]).T, on(centres, centres[:2]).T])
put("grid.xmf", """<Xdmf><Domain><Grid><Topology TopologyType="2DCoRectMesh" Dimensions="3 5"/>
<Geometry GeometryType="ORIGIN_DXDY"><DataItem Name="o" Dimensions="2">0 0</DataItem>
<DataItem Dimensions="2">0.25 0.25</DataItem></Geometry><Attribute Name="u" Center="Cell">
<DataItem ItemType="HyperSlab"><DataItem Dimensions="3 3">1 0 0 1 1 1 1 2 4</DataItem>
<DataItem Reference="/Xdmf/Domain/DataItem"/></DataItem></Attribute></Grid>
<DataItem Format="HDF" Dimensions="2 2 4"> grid.h5:/u </DataItem></Domain></Xdmf>""")
put("circle.xmf", '<Xdmf><Domain><Grid><xi:include xpointer="%s"/></Grid></Domain></Xdmf>'
    % 'xpointer(//Grid)')
put("wrong.xmf", open("grid.xmf").read().replace("h5:/u", "h5:/v"))
)");
  const Problem plate = unit_box(2);
  const SolverOutput last = files.solution("series.xdmf", plate);
  check_field(last, 25);
  BOOST_TEST(last.t.values == std::vector{0.5});
  check_field(files.solution("grid.xmf", plate), 8);
  files.check_refused("circle.xmf", plate, "circle");
  files.check_refused("wrong.xmf", plate, "no numbers at '/v'");
}

BOOST_AUTO_TEST_CASE(clawpack_patches) {
  const Files files(R"(
def patch(level, x0, n, h):
    x = x0 + h * (np.arange(n) + 0.5)
    return (f"{level} grid_number\n{level} AMR_level\n{n} mx\n{n} my\n{x0:.8E} xlow\n{x0:.8E} ylow\n"
            f"{h:.8E} dx\n{h:.8E} dy\n\n"
            + "\n".join("".join(f"{f(a, b):.16E} {2 * f(a, b):.16E}\n" for a in x) for b in x))
put("fort.q0001", patch(1, 0, 4, 0.25))
put("fort.t0001", "0.50000000E+00 time\n2 num_eqn\n")
put("fort.q0002", patch(1, 0, 4, 0.25) + patch(2, 0.25, 4, 0.125))
)");
  const Problem system = unit_box(2, {"p", "u"});
  const SolverOutput output = files.solution("fort.q0001", system);
  check_field(output, 16);
  check_field(output, 16, 1e-13, 1, 2);
  BOOST_TEST(output.t.values == std::vector{0.5});
  check_field(files.solution("fort.q0001", system, {.columns = {"u", "p"}}), 16, 1e-13, 1);
  check_field(files.solution("fort.q0002", unit_box(2), {.fields = {{"u", "q[0]"}}}), 16 - 4 + 16);
  files.check_refused("fort.q0001", unit_box(2), "q[0], q[1]");
  files.check_cuts_refused("fort.q0001", unit_box(2, {"p", "u"}), "Clawpack", 20, 30);
}

BOOST_AUTO_TEST_CASE(sizes_are_not_believed) {
  const Files files;
  const std::string legacy = "# vtk DataFile Version 2.0\n\nBINARY\nDATASET ";
  const std::string image = R"(<VTKFile type="ImageData" compressor="vtkZLibDataCompressor">)"
                            R"(<ImageData><Piece Extent="0 1 0 0 0 0"><PointData>)"
                            R"(<DataArray type="Float64" format="binary">)";
  for (
      const auto& [bytes, cause] : std::vector<std::pair<std::string, std::string>>{
          {legacy + "UNSTRUCTURED_GRID\nPOINTS 99999999999999 double\n", "cut short"},
          {legacy + "UNSTRUCTURED_GRID\nPOINTS -1 double\n", "count"},
          {legacy + "STRUCTURED_POINTS\nDIMENSIONS 9999999999 1 1\nPOINT_DATA 1", "--max-output"},
          {"# vtk DataFile Version 2.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 1 float\n0 0 0\n"
           "CELLS 1 3\n2 0 7\nCELL_TYPES 1\n3\nPOINT_DATA 1\nSCALARS u float\n1\n",
           "the node 7"},
          // One block, which is said to expand to 2^31 bytes.
          {image +
               "AQAAAAAAAIAAAAAAAQAAAA==AA==</DataArray></PointData></Piece></ImageData></VTKFile>",
           "--max-output"}}) {
    files.write("file", bytes);
    files.check_refused("file", unit_box(1), cause);
  }
}

BOOST_AUTO_TEST_SUITE_END()
