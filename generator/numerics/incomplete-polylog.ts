/**
 * The Fermi-Dirac and Bose-Einstein series with term l multiplied by erf(√l s) or by exp(-l s²). As series they diverge
 * for degenerate fermions, and crawl near condensation. But
 *
 *   Qexp_ν = F_ν(α - s²),    Qerf_ν = (2/√π) ∫ F_(ν-1/2)(α - t²) dt from 0 to s,
 *
 * hold for every α. Integration by parts lowers the integrand to the order 0 or 1/2, and Gauss's rule takes it in panels.
 * Each panel is as wide as the nearest pole allows, so a mild gas needs one, and a sharp one a few more.
 */
import { memoised, range } from "../algebra/lists.js";
import { FACT_DIGITS } from "../algebra/long.js";
import { fact, less, min, mul, named, not, type Operand, square, sub } from "../ir/build.js";
import { iterate, routine } from "../ir/control.js";
import type { Constant, Expr } from "../ir/expression.js";
import { gaussRule } from "../quadrature/gauss.js";
import { namedWeight } from "../quadrature/weights.js";
import { ROOT_PI } from "../ir/constants.js";
import { exp } from "../ir/elementary.js";
import { equations, formula } from "../notation/graph.js";
import { HIGHEST_BOSE_ALPHA, polylogs } from "./polylog.js";
import type { Statistics } from "./quantum-gas.js";

export const PANEL_POINTS = 10;
/** No pole lies within the ellipse around a panel whose major axis is this many widths. The error is then about 1e-13. */
const CLEARANCE = 2.6;
/** The same holds for a Gaussian in panels up to this wide. Below Fermi's edge, the integrand is no Gaussian. */
const WIDEST = 1.25;
/** This far above the chemical potential, in units of T, no particles are left that count. */
const TAIL = 40;
/** Panels grow at least twofold as they leave a pole, and no pole is closer than 1e-150. */
const MOST_PANELS = 600;
/** A step or a spike that is narrower than this share of the range weighs less than rounding. */
const FINEST = 1e-15;

const panelRule = memoised((): { node: Constant; weight: Constant }[] => {
  const { nodes, weights } = gaussRule(namedWeight("legendre"), PANEL_POINTS, FACT_DIGITS + 5);
  const source = "Gauss and Legendre's rule on [0, 1]";
  return nodes.map((node, k) => ({
    node: fact(`panel.node[${k}]`, `node ${k} of a panel of the incomplete functions`, source, node.plus(1).div(2)),
    weight: fact(`panel.weight[${k}]`, `the weight of node ${k}`, source, weights[k].div(2)),
  }));
});

/** The widest panel from `from` on that keeps clear of a pole at x + iy. */
const widthBeside = (from: Expr, x: Operand, ySquared: Expr): Expr => formula({ from, x, ySquared, CLEARANCE })`
  ahead    = x - from
  distance = sqrt(ahead^2 + ySquared)
  2 / (CLEARANCE^2 - 1) * (CLEARANCE distance - ahead)`;

/** Fermions have poles at t² = α ± iπ. Those of α = 0 stand in for the farther ones of dilute fermions and of bosons. */
function panelWidth(statistics: Statistics, alpha: Expr, isSingular: boolean, from: Expr): Expr {
  const scope = { alpha, from, isSingular, isFermi: statistics === "fermi", widthBeside, WIDEST, FINEST };
  const smooth = formula(scope)`
    edge        = isFermi ? max(alpha, 0) : 0
    realSquared = (sqrt(edge^2 + pi^2) + edge) / 2
    clear       = widthBeside(from, sqrt(realSquared), pi^2 / (4 realSquared))
    smooth      = max(min(clear, WIDEST + sqrt(edge)), FINEST from)`;
  if (statistics !== "bose") return smooth;
  // Bosons have a pole at t² = α, which a factor t² hides once it is close to 0.
  return formula(scope, { smooth })`
    sharp = min(smooth, widthBeside(from, 0, -alpha))
    isSingular ? sharp : -alpha < FINEST^2 ? smooth : sharp`;
}

/** F at the orders from 0 or 1/2 up to `highest`. */
function functionsAt(statistics: Statistics, alpha: Expr, highest: number): Expr[] {
  if (statistics === "boltzmann") return range(Math.floor(highest) + 1).map(() => exp(alpha));
  if (highest > 0) return polylogs(statistics, alpha, highest).slice(Math.ceil(highest % 1));
  return [formula({ alpha, isFermi: statistics === "fermi" })`1 / (isFermi ? exp(-alpha) + 1 : expm1(-alpha))`];
}

function incomplete(statistics: Statistics, order: number, given: Expr, s: Expr): Expr[] {
  const alpha = named("alpha", statistics === "bose" ? min(given, HIGHEST_BOSE_ALPHA) : given);
  const lowest = (order - 0.5) % 1;
  // The integrands of the two Qerf are this many orders above the lowest.
  const steps = [0, 1].map((k) => Math.floor(order - 0.5) + k);
  const F = (argument: Expr): Expr => functionsAt(statistics, argument, lowest)[0];
  const end = formula({ alpha, s, TAIL })`end = min(abs(s), sqrt(max(alpha, 0) + TAIL))`;
  const { values } = iterate("panel", MOST_PANELS, { from: 0, lower: 0, higher: 0 }, ([from, ...sums]) => {
    const widest = panelWidth(statistics, alpha, steps[0] === 0, from);
    const { to, vectors } = equations({ alpha, from, end, widest, rule: panelRule(), F, steps, sums })`
      to          = min(end, from + widest)
      width       = to - from
      squared[j]  = (from + rule[j].node width)^2
      weighted[j] = rule[j].weight F(alpha - squared[j])
      integral[n] = sums[n] + width sum(weighted[j] squared[j]^steps[n])`;
    return { next: [to, ...vectors.integral], done: not(less(to, end)) };
  });

  const atEnd = functionsAt(statistics, sub(alpha, square(s)), order + 1.5);
  /** ∫ t^2k F(α - t²) dt, with F this many orders above the lowest. */
  const byParts = (above: number, k: number): Expr =>
    above === 0
      ? values[1 + steps.indexOf(k)]
      : formula({ k, end, F: atEnd[above] })`(end^(2 k + 1) F + 2 ${byParts(above - 1, k + 1)}) / (2 k + 1)`;
  const factor = formula({ s, ROOT_PI })`s < 0 ? -2 / ROOT_PI : 2 / ROOT_PI`;
  return [...steps.map((above) => mul(factor, byParts(above, 0))), ...steps.map((above) => atEnd[above + 1])];
}

const routineFor = memoised((statistics: Statistics, order: number) =>
  routine(
    "incomplete",
    `Qerf of the orders ${order} and ${order + 1}, and Qexp of ${order + 0.5} and ${order + 1.5}.`,
    ["degeneracy", "speed"],
    ([alpha, s]) => incomplete(statistics, order, alpha, s),
  ),
);

/** Qerf of this whole or half-integer order and the next, and Qexp of the orders that are 1/2 higher. */
export function incompletePolylogs(
  statistics: Statistics,
  order: number,
  alpha: Expr,
  s: Expr,
): { erfs: Expr[]; exps: Expr[] } {
  const values = routineFor(statistics, order)(alpha, s);
  return { erfs: values.slice(0, 2), exps: values.slice(2) };
}
