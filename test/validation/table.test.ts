/** Values that were published, are exact or come from a separate program, beside ours. It writes docs/validation.md. */
import { readFileSync, writeFileSync } from "node:fs";
import { format } from "prettier";
import { afterAll, expect, test } from "vitest";
import { readColumns } from "../../api/run/table.js";
import { packagePath } from "../../generator/installation.js";
import { createSolver } from "../../index.js";
import { REFERENCE as EULER } from "../support/euler.js";
import { tableRow } from "../support/grp.js";
import { REFERENCE as JUTTNER } from "../support/juttner.js";
import { centreLine } from "../support/lattices.js";
import { crossing, radial } from "../support/massless.js";
import { errorOfFlow, flowRateOf, greyFlux, mobilityOf, REFERENCE as FILES } from "../support/model-files.js";
import {
  bjorkenFrom,
  breathingError,
  conductivities,
  dipoleError,
  dragCoefficient,
  strouhalNumber,
} from "../support/research.js";
import { runRow } from "../support/particles.js";
import { runExample, smoothValueAt } from "../support/quantum.js";
import { plates, reference as RAREFIED, shockOf } from "../support/rarefied.js";
import { operatorsOf, REFERENCE as SPIN, sizes, stateOf } from "../support/spin.js";
import { waveError } from "../support/synge.js";
import { fixture, largest, run, valueAt } from "../support/tools.js";
import { REFERENCE as VIELBEIN } from "../support/vielbein.js";

const [EXACT, SEPARATE] = ["exact", "separate program"];
const finalOf = async (name, changes) => (await runExample(name, changes)).final;
const at = (final, name, x) => valueAt(final.x, final[name], x);

/** For each model, rows of what is compared, its source, its value, ours, and the relative tolerance. */
const COMPARISONS = {
  async files() {
    const rows = [];
    for (const name of Object.keys(FILES.flows))
      rows.push([
        `\`${name}\` on 256 cells: 1 + the largest error of a field, over its size`,
        SEPARATE,
        1,
        1 + (await errorOfFlow(name)),
        3e-4,
      ]);
    for (const { thickness, flux } of FILES.grey)
      rows.push([
        `\`callaway\` between black walls ${thickness} free paths apart: heat flux`,
        SEPARATE,
        flux,
        await greyFlux(thickness, 64),
        5e-3,
      ]);
    for (const channel of FILES.channel)
      rows.push([
        `\`dirac-fluid\` in a channel at tauCarriers = ${channel.tauCarriers}: mobility`,
        SEPARATE,
        channel.mobility,
        await mobilityOf(channel, 32),
        0.01,
      ]);
    for (const { delta, flowRate } of FILES.poiseuille)
      rows.push([
        `Poiseuille flow of a BGK gas at δ = ${delta}: flow rate`,
        SEPARATE,
        flowRate,
        await flowRateOf(delta, 32),
        5e-3,
      ]);
    return rows;
  },

  async cases() {
    const rows = [];
    for (const model of ["expanding", "juttner"])
      for (const flow of FILES.bjorken)
        rows.push([
          `Bjorken flow from ξ = ${flow.xi} in \`${model}\`: longitudinal pressure`,
          "integral equation",
          flow.longitudinal,
          (await bjorkenFrom(flow, model)).longitudinal,
          1e-3,
        ]);
    for (const tau of [0.01, 20]) {
      rows.push([
        `Trapped Fermi gas at τ = ${tau}: 1 + the largest error of its centre, over the amplitude`,
        EXACT,
        1,
        1 + (await dipoleError(`parameters.tau=${tau}`)),
        3e-3,
      ]);
      rows.push([
        "The same of its size, when it breathes",
        EXACT,
        1,
        1 + (await breathingError(`parameters.tau=${tau}`)),
        3e-3,
      ]);
    }
    const { found, exact } = await conductivities();
    return [
      ...rows,
      ["`graphene` in crossed fields: drift along the electric one", "Drude", exact[0], found[0], 1e-3],
      ["The same across it", "Hall", exact[1], found[1], 1e-3],
      [
        "Cylinder in a channel at Re = 20: drag coefficient",
        "Schäfer and Turek 1996",
        5.5795,
        await dragCoefficient(),
        0.02,
      ],
      ["The same at Re = 100: Strouhal number", "Schäfer and Turek 1996", 0.3, await strouhalNumber(), 1 / 60],
    ];
  },

  async juttner() {
    const [flow] = JUTTNER.bjorken;
    const parameters = { tau: flow.tau0_over_t0, power: flow.power, referenceEnergyDensity: 3 };
    const request = { model: "juttner", options: { geometry: "bjorken", order: 40, radialOrder: 2 } };
    const solver = await createSolver(request, { initial: { density: 1, pressure: 1 }, parameters });
    solver.advanceTo(flow.t_over_t0.at(-1));
    const [energy, along, across] = ["energyDensity", "longitudinalPressure", "transversePressure"].map(
      (name) => solver.output(name)[0],
    );
    return [
      [
        `Bjorken flow at t = ${solver.time}: energy density over the first`,
        "integral equation",
        flow.eps_over_eps0.at(-1),
        energy / 3,
        1e-5,
      ],
      [
        "The same: longitudinal over transverse pressure",
        "integral equation",
        flow.PL_over_PT.at(-1),
        along / across,
        1e-5,
      ],
    ];
  },

  async "hermite-lattice"() {
    const { final, out } = await runExample("poiseuille");
    const exact = readColumns(`${out}/reference-exact.csv`);
    const cavity = await finalOf("cavity", { "constants.n": 100, "constants.reynolds": 1000 });
    return [
      ["Poiseuille flow: top speed", EXACT, largest(exact.ux), largest(final.ux), 1e-6],
      [
        "Cavity at Re = 1000 on 100² cells: lowest ux over the lid's, on the centre line",
        "Botella and Peyret 1998",
        -0.3885698,
        Math.min(...centreLine(cavity.ux, 100)) / 0.1,
        0.01,
      ],
    ];
  },

  async graphene() {
    const final = await finalOf("graphene-riemann", { "time.steps": "", "time.end": 470 });
    const [{ plateau }, cell] = [JUTTNER.riemann[3], Math.round(2250 - (0.1 * 470) / (Math.sqrt(3) / 2))];
    return [
      ["Shock tube: pressure of the plateau", EXACT, plateau.P, final.pressure[cell] / final.pressure[1500], 1e-4],
    ];
  },

  async "relativistic-lattice"() {
    const {
      nL_PL_nR_PR: [nL, PL, nR, PR],
      cells,
      steps,
      c_l,
      inviscid_plateau: plateau,
    } = fixture("relativistic-lattice").tubes[1];
    const { final } = await run({
      ...{ model: "relativistic-lattice", options: { latticeSpeed: c_l }, parameters: { tau: 0.6 }, time: { steps } },
      ...{ grid: { x: { from: -cells / 2, cells } }, boundaries: { x: "outflow" } },
      initial: { density: `x < 0 ? ${nL} : ${nR}`, pressure: `x < 0 ? ${PL} : ${PR}` },
    });
    return [
      ["Pressure ratio 12: pressure of the plateau", EXACT, plateau.P, at(final, "pressure", 27), 0.015],
      ["The same: its speed", EXACT, plateau.u, at(final, "ux", 27), 0.005],
    ];
  },

  async "quantum-hermite"() {
    const [flow, final] = [
      fixture("quantum-hermite").flows.mixing_theta4,
      await finalOf("mixing-regime", { "parameters.theta0": 4 }),
    ];
    const n = flow.x.findIndex((x) => x > 0.4);
    return [
      [
        `Mixing regime: density at x = ${flow.x[n]}`,
        SEPARATE,
        flow.rho[n],
        smoothValueAt(final.x, final.density, flow.x[n]),
        1e-4,
      ],
    ];
  },

  async "semiclassical-bgk"() {
    const { star_right } = fixture("semiclassical-bgk").tubes.find(
      ({ name, stat }) => name === "dom-tube" && stat === "fermi",
    );
    const final = await finalOf("fermi-tube", { "time.end": 0.1 });
    return [["Fermi tube: pressure behind the shock", EXACT, star_right.P, at(final, "pressure", 0.65), 0.01]];
  },

  async "uehling-uhlenbeck"() {
    const { collisionFrequency, kurtosis } = await runRow("classical", { waiting: "random" });
    return [
      ["Classical gas: collision frequency", EXACT, 55.83, collisionFrequency, 0.01],
      ["The same: kurtosis of the speeds", EXACT, 5 / 3, kurtosis, 0.006],
    ];
  },

  async "spin-boltzmann"() {
    const [key, reference] = Object.entries(SPIN.spectral).find(([, { N }]) => N === 32);
    const operators = await operatorsOf(sizes(reference), stateOf(key.split("_")[0]));
    return Object.entries(operators).map(([name, grids]) => {
      const what = `${name} of the paper's test state at N = 32: largest σx component`;
      return [what, SEPARATE, reference[name].max[1], largest(grids[1]), 1e-11];
    });
  },

  async vielbein() {
    const flow = VIELBEIN.transition.find(({ Kn, Omega }) => Kn === 0.1 && Omega > 0.7);
    const { walls } = (await runExample("couette-transition")).summary;
    return [
      [
        "Circular Couette flow at Kn = 0.1: torque",
        "integral equation",
        2 * Math.PI * flow.T_in_Rphi,
        walls["x.high"].torque,
        5e-3,
      ],
    ];
  },

  async rarefied() {
    const [found, { couette, poiseuille }] = [await plates("bgk", 1), RAREFIED.published];
    const shock = RAREFIED.shockStructure.find(({ model, mach }) => model === "shakhov" && mach === 9);
    const final = await finalOf("rarefied-shock", {
      "options.collision": shock.model,
      "constants.M": 9,
      "parameters.chi": shock.chi,
    });
    const flowRate = poiseuille.cercignani_pagani_1966[poiseuille.delta.indexOf(1)];
    return [
      [
        "Plane Couette flow at δ = 1: stress",
        "Jiang and Luo 2016",
        couette.Pxy[couette.k.indexOf(1)],
        found.couette_Pxy,
        3e-3,
      ],
      ["Plane Poiseuille flow at δ = 1: flow rate", "Cercignani and Pagani 1966", flowRate, found.poiseuille_G, 3e-3],
      [
        "Shakhov shock at Mach 9: inverse thickness",
        SEPARATE,
        shock.inverse_thickness,
        shockOf(final).inverse_thickness,
        0.03,
      ],
    ];
  },

  async "quantum-euler"() {
    const [{ star_left, star_right }, final] = [
      EULER.tubes.find(({ name }) => name === "extra-degenerate"),
      await finalOf("kfvs-tube-degenerate"),
    ];
    return [
      ["Degenerate tube: density behind the fan", EXACT, star_left.n, at(final, "density", 0.53), 0.01],
      ["The same: temperature behind the shock", EXACT, star_right.T, at(final, "temperature", 0.7), 0.01],
    ];
  },

  async "relativistic-euler"() {
    const [{ tables }, [sine]] = [fixture("synge"), fixture("grp").tables];
    const rows = [];
    for (const flux of ["bgk", "simplified-bgk"]) {
      const what = `\`${flux}\`: error of a wave on ${tables.cells[2]} cells`;
      rows.push([
        what,
        "Chen, Kuang and Tang, Table 6.1",
        tables[flux][2],
        await waveError({ flux }, 1, tables.cells[2]),
        0.08,
      ]);
    }
    const { l1 } = await tableRow("grp-sine", sine.cells[4], { "options.alpha": sine.alpha });
    return [
      ...rows,
      [`\`grp\`: error of a wave on ${sine.cells[4]} cells`, "Yuan and Tang, Table 1", sine.l1[4], l1, 0.01],
    ];
  },

  async ultrarelativistic() {
    const { final, out } = await runExample("kunik-shock-tube");
    const exact = readColumns(`${out}/reference-inviscid.csv`);
    const plateau = final.x.filter((_, n) => exact.ux[n] === largest(exact.ux));
    const middle = plateau[plateau.length >> 1];
    return [
      [
        "Shock tube: pressure of the plateau",
        EXACT,
        at(exact, "pressure", middle),
        at(final, "pressure", middle),
        0.01,
      ],
    ];
  },

  async "ultrarelativistic-radial"() {
    const [{ final }, flow] = [
      await radial("implosion", 2, 1000, { end: 1, seen: 2 }),
      fixture("ultrarelativistic-radial").selfSimilar.example1_d2,
    ];
    return [
      ["Implosion in 2D: pressure of the core", "self-similar", flow.p_core, at(final, "pressure", 0.2), 1e-3],
      [
        "The same: speed of the shock",
        "self-similar",
        flow.shock_speed,
        crossing(final.x, final.pressure, (flow.p_core + flow.p_plus) / 2),
        4e-3,
      ],
    ];
  },

  async "relativistic-mhd"() {
    const [wu, blast] = [await finalOf("mhd-brio-wu"), await finalOf("mhd-blast")];
    return [
      ["Test 1: top Lorentz factor", EXACT, 1.457, largest(wu.lorentz), 0.007],
      ["Test 2: the same", EXACT, 1.367, largest(blast.lorentz), 0.018],
    ];
  },

  async "relativistic-mixture"() {
    const [final, { p_star, v_star }] = [await finalOf("mixture-tube"), fixture("relativistic-mixture").tubes.problem1];
    return [
      ["Problem 1: pressure of the plateau", EXACT, p_star, at(final, "pressure", 0.7), 0.007],
      ["The same: its speed", EXACT, v_star, at(final, "ux", 0.7), 0.002],
    ];
  },
};

const table = new Map();
const linkOf = (model) =>
  ({ files: "[Model files](model-files.md)", cases: "[Forces and bodies](forces.md)" })[model] ??
  `[\`${model}\`](models/${model}.md)`;

test.each(Object.keys(COMPARISONS))("%s has the values of the table", async (model) => {
  const rows = await COMPARISONS[model]();
  table.set(model, rows);
  for (const [what, , expected, ours, tolerance] of rows)
    expect(Math.abs(ours / expected - 1), what).toBeLessThanOrEqual(tolerance);
});

afterAll(async () => {
  if (table.size < Object.keys(COMPARISONS).length) return;
  const shown = (value) => (Math.abs(value) < 1e-3 ? value.toExponential(4) : Number(value.toPrecision(7)));
  const lines = [...table].flatMap(([model, rows]) =>
    rows.map(([what, source, expected, ours, tolerance], n) => [
      ...[n === 0 ? linkOf(model) : "", what, source, shown(expected), shown(ours)],
      ...[Math.abs(ours / expected - 1), tolerance].map((share) => share.toExponential(1).replace(".0e", "e")),
    ]),
  );
  const header = ["Model", "What", "Source", "Value", "Ours", "Off by", "Tolerance"];
  const text = [header, header.map(() => "---"), ...lines].map((cells) => `| ${cells.join(" | ")} |\n`).join("");
  const path = packagePath("docs", "validation.md");
  writeFileSync(path, await format(readFileSync(path, "utf8").replace(/(^\|.*\n)+/m, text), { parser: "markdown" }));
});
