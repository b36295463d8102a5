/** The massless Jüttner gas in long floats, for the audits of the schemes that move it. */
import { exp, type Long } from "../algebra/long.js";
import { integrateMoments } from "../quadrature/integrate.js";
import { type Auditor, Wide } from "./auditor.js";
import { dotLong } from "./rules.js";

export function checkEquationOfState(auditor: Auditor): void {
  auditor.equal(
    "energy.integral",
    "the energy over nT is the mean of q/T under q^2 exp(-q/T), integrated numerically",
    () => {
      const moments = integrateMoments((q) => exp(q.neg()), new Wide(0), new Wide(Infinity), 4, Wide);
      return [[auditor.value("energyPerPressure"), moments[3].div(moments[2])]];
    },
  );
}

export const lorentzFactor = (v: readonly Long[]): Long => Wide.div(1, Wide.sub(1, dotLong(v, v)).sqrt());

/** T^00 and T^0i at a three-velocity, as Kunik, Qamar and Warnecke 2003 print them in Eq. 3.10. */
export function energyAndMomentum(pressure: Long, v: readonly Long[]): Long[] {
  const inertia = lorentzFactor(v).pow(2).times(pressure).times(4);
  return [inertia.minus(pressure), ...v.map((part) => part.times(inertia))];
}
