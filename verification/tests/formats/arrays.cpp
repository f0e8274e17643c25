#include <cfloat>
#include <future>

#include "formats/files.hpp"
#include "readers/dataset/rounding.hpp"
#include "readers/formats/library.hpp"

BOOST_AUTO_TEST_SUITE(arrays)

using namespace fdverify;
using namespace fdverify::testing;

const Reading at_centres{.grid = GridPlaces::centres};
const Reading at_nodes{.grid = GridPlaces::nodes};

BOOST_AUTO_TEST_CASE(named_arrays_in_each_container) {
  const Files files(R"(
import h5py, scipy.io
X, Y = np.meshgrid(nodes, centres)
layouts = dict(
    axes=dict(x=nodes, y=nodes ** 2, u=on(nodes, nodes ** 2), t=0.5, nu=0.1),
    full=dict(X=X, Y=Y, u=f(X, Y), time=0.5),
    flat=dict(x=nodes, y=centres, u=f(X, Y).ravel(), t=0.5),
    turned=dict(x=nodes, y=nodes[:3], u=on(nodes, nodes[:3]).T, t=0.5),
    faces=dict(x=nodes, y=nodes, u=on(centres, centres), t=0.5),
    history=dict(x=nodes, y=centres, u=[0 * on(nodes, centres), on(nodes, centres)], t=[0, 0.5]),
    alone=dict(x=nodes, y=centres, phi=on(nodes, centres), t=0.5, steps=10))
for name, arrays in layouts.items():
    np.savez(name, **arrays)
    np.savez_compressed(name + "-z", **arrays)
    scipy.io.savemat(name + ".mat", arrays, do_compression=True)
    scipy.io.savemat(name + "-struct.mat", {"result": arrays})
    with h5py.File(name + ".h5", "w") as file:
        for key, value in arrays.items():
            file["group/" + key] = value
    # MATLAB's version 7.3 is HDF5 behind a header, with the indices reversed.
    with h5py.File(name + "-7.3.mat", "w", userblock_size=512) as file:
        word = h5py.h5t.C_S1.copy()
        word.set_size(6)
        for key, value in arrays.items():
            file[key] = np.atleast_2d(value).astype(float).T
            h5py.h5a.create(file[key].id, b"MATLAB_class", word, h5py.h5s.create(h5py.h5s.SCALAR)
                            ).write(np.array(b"double"), mtype=word)
    with open(name + "-7.3.mat", "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(116) + bytes(9) + b"\2IM")
)");
  const Problem plate = unit_box(2);
  for (const auto& [layout, count] : std::map<std::string, std::size_t>{{"axes", 25},
                                                                        {"full", 20},
                                                                        {"flat", 20},
                                                                        {"turned", 15},
                                                                        {"faces", 16},
                                                                        {"history", 20},
                                                                        {"alone", 20}}) {
    for (const char* ending : {".npz", "-z.npz", ".mat", "-struct.mat", "-7.3.mat", ".h5"}) {
      BOOST_TEST_CONTEXT(layout << ending) {
        const SolverOutput output = files.solution(layout + ending, plate);
        check_field(output, count);
        BOOST_TEST(output.t.values == std::vector{0.5});
      }
    }
  }
  files.check_cuts_refused("axes.npz", plate, ".npz", 10, 5);
  files.check_cuts_refused("axes.mat", plate, "MATLAB", 50);
  files.check_cuts_refused("axes.h5", plate, "HDF5", 10);

  std::vector<std::future<SolverOutput>> readers(4);
  for (auto& reader : readers)
    reader = std::async(std::launch::async, [&] { return files.solution("axes.h5", plate); });
  for (auto& reader : readers) check_field(reader.get(), 25);
}

BOOST_AUTO_TEST_CASE(what_is_ambiguous_is_refused) {
  const Files files(R"(
np.savez("two", x=nodes, a=f(nodes), b=0 * nodes)
np.savez("complex", x=nodes, u=f(nodes) + 0j, exact=f(nodes))
np.savez("square", x=nodes, t=nodes / 2, u=np.outer(nodes, f(nodes)))
np.savez("rivals", xa=nodes, xb=nodes ** 2, u=f(nodes))
np.savez("bare", u=f(nodes))
np.savez_compressed("bomb", u=np.zeros(2 * 10 ** 6))
)");
  const Problem rod = unit_box(1);
  files.check_refused("two.npz", rod, "x (5), a (5), b (5)");
  check_field(files.solution("two.npz", rod, {.fields = {{"u", "a"}}}), 5);
  files.check_refused("complex.npz", rod, "'<c16'");
  files.check_refused("square.npz", rod, "u[-1, :]");
  check_field(files.solution("square.npz", rod, {.fields = {{"u", "u[-1, :]"}}}), 5);
  files.check_refused("rivals.npz", rod, "both 'xa' and 'xb'");
  check_field(files.solution("rivals.npz", rod, {.fields = {{"x", "xa"}}}), 5);
  files.check_refused("bare.npz", rod, "method.grid");
  files.check_refused("bomb.npz", rod, "--max-output");
}

BOOST_AUTO_TEST_CASE(netcdf_names_its_axes) {
  const Files files(R"(
import netCDF4, h5py
for kind in "NETCDF4", "NETCDF3_CLASSIC", "NETCDF3_64BIT_DATA":
    with netCDF4.Dataset(kind, "w", format=kind) as file:
        for name, axis in dict(time=[0.25, 0.5], xu=nodes[:4], xc=centres, yv=nodes[:4], yc=centres).items():
            file.createDimension(name, None if name == "time" else 4)
            file.createVariable(name, "f8", (name,))[:] = axis
        file.createVariable("v", "f4", ("xc", "yv"))[:] = on(centres, nodes[:4])
        packed = file.createVariable("p", "i2", ("yc", "xc"))
        packed.scale_factor, packed.add_offset = 1e-3, 2.0
        packed[:] = on(centres, centres).T
        u = file.createVariable("u", "f8", ("time", "yc", "xu"))
        u[0], u[1] = 0, on(nodes[:4], centres).T
with h5py.File("labels.h5", "w") as file:
    file["state/u/data"] = on(centres, centres).T
    file["state/u/data"].dims[0].label, file["state/u/data"].dims[1].label = "y", "x"
    file["loop"] = file["/"]
    file.attrs["time"] = 0.5
with h5py.File("scales.h5", "w") as file:
    file["u"], file["x"], file["y"] = on(nodes, nodes ** 2).T, nodes, nodes ** 2
    for k, name in enumerate("yx"):
        file[name].make_scale()
        file["u"].dims[k].attach_scale(file[name])
with h5py.File("rows.h5", "w") as file:
    file["rows"] = np.rec.fromarrays([f(nodes), nodes], names="u,x")
with h5py.File("huge.h5", "w") as file:
    file.create_dataset("u", (10 ** 6, 10 ** 6), "f8", chunks=(10, 10))
)");
  const Problem flow = unit_box(2, {"u", "v", "p"});
  for (const char* name : {"NETCDF4", "NETCDF3_CLASSIC", "NETCDF3_64BIT_DATA"}) {
    BOOST_TEST_CONTEXT(name) {
      const SolverOutput output = files.solution(name, flow);
      check_field(output, 16);
      BOOST_TEST(output.t.values == std::vector{0.5});
      check_field(output.others.at(0), 16, 1e-6, 1);
      BOOST_TEST(output.others.at(0).unknowns[1].rounding.relative == FLT_EPSILON);
      check_field(output.others.at(1), 16, 5e-4, 2);
      BOOST_TEST(output.others.at(1).unknowns[2].rounding.absolute == 1e-3);
    }
  }
  files.check_cuts_refused("NETCDF3_CLASSIC", flow, "NetCDF", 10);
  const SolverOutput labelled = files.solution("labels.h5", unit_box(2), at_centres);
  check_field(labelled, 16);
  BOOST_TEST(labelled.t.values == std::vector{0.5});
  check_field(files.solution("scales.h5", unit_box(2)), 25);
  check_field(files.solution("rows.h5", unit_box(1)), 5);
  files.check_refused("huge.h5", unit_box(2), "--max-output");
}

BOOST_AUTO_TEST_CASE(values_without_coordinates) {
  const Files files(R"(
np.save("array", on(centres, centres))
np.save("fortran", np.asfortranarray(on(centres, centres)))
np.savetxt("matrix", on(centres, centres))
np.savetxt("list", on(centres, centres).ravel("F"))
np.savetxt("row", [on(centres, centres).ravel("F")])
np.savetxt("nodes", on(nodes, nodes).ravel("F"), header="u")
np.save("interior", on(nodes[1:-1], nodes[1:-1]))
np.save("periodic", f(nodes[:-1]))
np.save("ghosts", np.ones((6, 6)))
np.savetxt("pairs", np.outer(f(centres), [1, 2]))
np.save("stack", [on(centres, centres), 2 * on(centres, centres)])
np.savez("staggered", p=on(nodes, centres), q=on(centres, centres))
)");
  const Problem plate = unit_box(2);
  for (const char* name : {"array.npy", "fortran.npy", "matrix", "list", "row"}) {
    BOOST_TEST_CONTEXT(name) { check_field(files.solution(name, plate, at_centres), 16); }
  }
  check_field(files.solution("nodes", plate, at_nodes), 25);
  check_field(files.solution("interior.npy", plate, at_nodes), 9);
  check_field(files.solution("periodic.npy", unit_box(1, {"u"}, "periodic"), at_nodes), 4);
  files.check_refused("periodic.npy", unit_box(1), "5 nodes", at_nodes);
  files.check_refused("ghosts.npy", plate, "4 by 4 centres", at_centres);
  files.check_refused("list", plate, "method.grid");
  check_field(files.solution("pairs", unit_box(1, {"p", "q"}), at_centres), 4, 1e-13, 1, 2);
  check_field(
      files.solution("pairs", unit_box(1), {.fields = {{"u", "2"}}, .grid = GridPlaces::centres}),
      4, 1e-13, 0, 2);
  check_field(files.solution("stack.npy", unit_box(2, {"p", "q"}), at_centres), 16, 1e-13, 1, 2);
  const SolverOutput staggered =
      files.solution("staggered.npz", unit_box(2, {"p", "q"}), at_centres);
  check_field(staggered, 20);
  check_field(staggered.others.at(0), 16, 1e-13, 1);
}

BOOST_AUTO_TEST_CASE(tables_with_labels_indices_and_numbered_headers) {
  const Files files(R"(
import gzip
def table(name, head, row):
    put(name, head + "".join(row.format(j=j, x=x, u=f(x)) + "\n" for j, x in enumerate(nodes)))
table("numbered", "# 1:x 2:y 3:z 4:P 5:U 6:W 7:T\n", "{x} 0 0 1 {u} 0 {u}")
table("brackets", "# [1]=u [2]=x\n", "{u} {x}")
table("tecplot", 'VARIABLES = "U", "X"\nZONE I=5, F=POINT\n', "{u} {x}")
table("label", "5\nzone,u,x\n", "fluid,{u},{x}")
table("last-label", "", "{x} {u} fluid")
table("csv-index", ",x,phi\n", "{j},{x},{u}")
table("printed-index", "   u   x\n", "{j} {u} {x}")
table("bare-index", "", "{j} {x} {u}")
table("log", "".join(f"step {k} t {k / 9}\n" for k in range(9)), "{x} {u}")
table("twice", "x u u\n", "{x} {u} 0")
put("gzip", gzip.compress(open("label", "rb").read()))
put("gap", "0 1\nNA 1.5\n1 2\n")
table("nan", "", "{x} nan")
put("word", "0 1\n0.5 oops\n1 2\n")
kind = np.dtype([("wall", "?"), ("x", "f8"), ("name", "U3"), ("v", "f4", 2), ("u", "f8")], align=True)
rows = np.zeros(5, kind)
rows["x"], rows["u"] = nodes, f(nodes)
np.save("padded", rows)
np.savez("unnamed", nodes, f(nodes))
put("octave", "# Created by Octave\n# name: x\n# type: double_range\n# base, limit, increment\n"
    "0 1 0.25\n\n\n# name: u\n# type: matrix\n# rows: 5\n# columns: 1\n" + "\n".join(map(str, f(nodes))))
)");
  const Problem rod = unit_box(1);
  for (const char* name :
       {"numbered", "brackets", "tecplot", "label", "last-label", "csv-index", "printed-index",
        "bare-index", "log", "gzip", "padded.npy", "unnamed.npz", "octave"}) {
    BOOST_TEST_CONTEXT(name) {
      const SolverOutput output = files.solution(name, rod);
      check_field(output, 5);
      BOOST_TEST((output.t.values.empty() && output.weights.values.empty()));
    }
  }
  files.check_refused("twice", rod, "could be u");
  BOOST_TEST(std::isnan(files.solution("nan", rod).unknowns[0].values.at(4)));
  files.check_refused("gap", rod, "line 2");
  files.check_refused("word", rod, "line 2");
}

BOOST_AUTO_TEST_CASE(exact_fractions_are_not_taken_as_rounded) {
  for (const double n : {64.0, 100.0, 320.0, 1000.0, 1280.0}) {
    Column line;
    for (int j = 0; j <= static_cast<int>(n); ++j) line.values.push_back(j / n);
    find_hidden_rounding(line);
    BOOST_TEST(line.rounding.at(1) == DBL_EPSILON, "n = " << n);
  }
}

BOOST_AUTO_TEST_CASE(a_library_that_is_missing_or_breaks_down) {
  BOOST_CHECK_EXCEPTION(SharedLibrary("libabsent.so.0", "libabsent0"), InputError,
                        [](const InputError& e) { return holds(e.what(), "install libabsent0"); });
  Source source("file", "", 1e6);
  BOOST_CHECK_EXCEPTION(read_in_isolation(source, []() -> std::vector<Array> { std::abort(); }),
                        InputError, [](const InputError& e) { return holds(e.what(), "damaged"); });
}

BOOST_AUTO_TEST_CASE(an_unreadable_file_is_an_error_and_a_missing_one_a_crash) {
  const Files files(R"(
for n in 8, 16, 32:
    x = np.arange(n + 1) / n
    np.savez(f"{n}", rho=np.exp(x) + np.sin(3 * x) / n ** 2, other=x, t=0.5)
    np.savez(f"early{n}", rho=np.exp(x), t=0.25)
)");
  const auto run = [&](const std::string& script, const std::string& fields = "{ u = 'rho' }") {
    files.write("case.toml", R"toml([problem]
equation = "u_t = u_xx"
x = [0, 1]
t = [0, 0.5]
exact = "exp(x)"
boundary = "dirichlet"
[refine]
n = [8, 16, 32]
dt = "h"
[expect]
order = 2
[method]
grid = "nodes"
fields = )toml" + fields + "\ncommand = ['sh', '-c', '" +
                                 script + "']\n");
    Ran ran = files.run({"run", "case.toml", "--no-plots"});
    ran.out += ran.err;
    return ran;
  };
  const auto check = [](const Ran& ran, int code, const std::string& part) {
    BOOST_TEST((ran.code == code && holds(ran.out, part)), ran.code << ": " << ran.out);
  };
  check(run("cat {n}.npz"), 0, "PASS");
  check(run("cp {n}.npz {out}", "{}"), 2, "), other (");
  check(run("head -c 200 {n}.npz > {out}"), 2, "as .npz");
  check(run("echo words > {out}"), 2, "no rows");
  check(run("cat early{n}.npz"), 1, "0.25");
  check(run("echo words"), 1, "crash");
  check(run("head -c 200 {n}.npz > {out}; exit 3"), 1, "crash");
  check(run("true", "{ v = 'rho' }"), 2, "unknown key");
}

BOOST_AUTO_TEST_SUITE_END()
