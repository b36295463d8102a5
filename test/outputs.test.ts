import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { reduced } from "./support/flows.js";
import { distance, isThere, leading, LONG, run } from "./support/tools.js";

/** Debian's packages belong to its own Python, which need not be the first on the path. */
const PYTHON = ["python3", "/usr/bin/python3"].find(
  (command) => spawnSync(command, ["-c", "import numpy, vtkmodules"]).status === 0,
);

const READER = `
import json, sys, xml.etree.ElementTree as xml, numpy
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersCore import vtkCellCenters
from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader

series = [entry.attrib for entry in xml.parse("fields.pvd").iter("DataSet")]
reader, centres = vtkXMLGenericDataObjectReader(), vtkCellCenters()
reader.SetFileName(series[-1]["file"])
centres.SetInputConnection(reader.GetOutputPort())
centres.Update()
cells, archive = reader.GetOutput().GetCellData(), numpy.load("final.npz")
json.dump({
    "times": [float(entry["timestep"]) for entry in series],
    "centres": vtk_to_numpy(centres.GetOutput().GetPoints().GetData()).T.tolist(),
    "vtk": {cells.GetArrayName(n): vtk_to_numpy(cells.GetArray(n)).T.tolist() for n in range(cells.GetNumberOfArrays())},
    "shapes": sorted({archive[name].shape for name in archive}),
    "npz": {name: archive[name].ravel().tolist() for name in archive},
}, sys.stdout)`;

const lattice = (grid) => ({
  model: "hermite-lattice",
  grid,
  initial: { ux: "0.01 sin(x)", uy: "0.001 x" },
  time: { steps: 6 },
});

describe.runIf(isThere(PYTHON))("VTK and NumPy themselves", LONG, () => {
  test.each(
    leading(2, [
      ["a plane", lattice({ x: { from: -2, cells: 5 }, y: { from: 1, cells: 4 } }), 1e-6],
      // VTK takes the mean of the corners for the centre of a curved cell.
      ["a curved grid", reduced("kfvs-wedge", 6), 0.02],
      ["a line", lattice({ x: { cells: 7 } }), 1e-6],
      ["a solid", lattice({ x: { cells: 3 }, y: { cells: 4 }, z: { cells: 5 } }), 1e-6],
    ]),
  )("read the values of the CSV from the files of %s that two threads wrote", async (_, flow, tolerance) => {
    const { out, final, summary } = await run({ ...flow, output: { every: 3 } }, { backend: "wasm", threads: 2 });
    const { stdout, stderr } = spawnSync(PYTHON, ["-c", READER], { cwd: out, encoding: "utf8" });
    expect(stderr).toBe("");
    const { times, centres, vtk, shapes, npz } = JSON.parse(stdout, (_, value) => (value === 0 ? 0 : value));
    const { x, y, z, ...outputs } = final;
    const zeros = x.map(() => 0);
    expect([times.length, times[2]]).toEqual([3, summary.time]);
    expect(vtk).toEqual({ ...outputs, velocity: [final.ux, final.uy ?? zeros, final.uz ?? zeros] });
    [x, y, z].forEach((values, axis) => expect(distance(centres[axis], values ?? zeros)).toBeLessThan(tolerance));
    expect([shapes, npz]).toEqual([[summary.grid.map(({ cells }) => cells).reverse()], final]);
  });
});
