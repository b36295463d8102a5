/** The mirrors and rotations that leave a kinetic system alone, and what a flow that has them can do without. */
import { combined, isNumeral, MOMENTA, namesIn, numeral, treeOf, variable } from "../../algebra/formula-trees.js";
import type { Formula } from "../../algebra/formula.js";
import { range, remember } from "../../algebra/lists.js";
import { total, Working } from "../../algebra/long.js";
import { areAlike, evaluatorAt, type Point, probesOf, reversalsOf, signsOf, unswitched, withSigns } from "../probes.js";
import type { KineticSystem, Term } from "../system.js";

/** A system for flows that move along the first few axes only. */
export interface Reduced {
  readonly velocities: number;
  /** The variables that are 0 in such a flow. */
  readonly dropped: readonly string[];
  /** Without those variables, and without the conditions that symmetry meets by itself. */
  readonly terms: readonly (Term & { readonly free: readonly string[] })[];
  /** Whether nodes that differ only in their angle about x are one. */
  readonly isAxial: boolean;
}

/** Sizes of momentum are sought in steps of this ratio, over so many on each side of 1. */
const [RATIO, STEPS] = [4, 60];

export class Symmetry {
  /** Where along x the weight has most of its particles. */
  readonly size: number;
  private readonly probes: readonly Point[];
  private readonly mirrors: Map<number, readonly string[] | null> = new Map();

  constructor(private readonly system: KineticSystem) {
    const amount = (n: number): number => {
      const p = RATIO ** n;
      return evaluatorAt({ px: new Working(p) })(system.weight).toNumber() * p ** system.dimensions;
    };
    // Uphill from 1, and downwards while there is nothing.
    let peak = 0;
    const direction = amount(1) > amount(0) ? 1 : -1;
    while (Math.abs(peak) < STEPS && (amount(peak) === 0 || amount(peak + direction) > amount(peak))) peak += direction;
    this.size = Math.abs(peak) < STEPS ? RATIO ** peak : 1;
    this.probes = probesOf(system, this.size);
  }

  /** Whether nodes and their velocities have images across an axis. */
  hasImages(axis: number): boolean {
    const { energy, weight } = this.system;
    return [energy, weight].every((formula) => this.parityOf(formula, [MOMENTA[axis]]).includes(1));
  }

  /** The variables that a mirror across an axis reverses, if there are any with which it leaves the collisions alone. */
  reversedBy(axis: number): readonly string[] | null {
    const { equilibrium, terms } = this.system;
    const formulas = [equilibrium, ...terms.map(({ rate }) => rate)];
    const fits = (set: readonly string[]): boolean =>
      formulas.every((formula) => this.parityOf(formula, [MOMENTA[axis], ...set]).includes(1));
    return remember(this.mirrors, axis, () => reversalsOf(this.system).find(fits) ?? null);
  }

  /** Nothing, if the system itself tells apart the two ends of a later axis. */
  reduced(velocities: number): Reduced | undefined {
    const { state, dimensions, force, equilibrium, initial, energy, isRadial } = this.system;
    const merged = range(dimensions).slice(velocities);
    if (!merged.every((axis) => this.hasImages(axis) && this.reversedBy(axis))) return undefined;
    const mirrors = merged.map((axis) => [MOMENTA[axis], ...(this.reversedBy(axis) ?? [])]);
    const dropped = Object.keys(state).filter((name) => mirrors.flat().includes(name));
    const isOdd = (psi: Formula): boolean => mirrors.some((mirror) => this.parityOf(psi, mirror).includes(-1));
    const terms = this.system.terms.map((term) => ({
      ...term,
      conserves: term.conserves.filter((psi) => !isOdd(psi)),
      free: Object.keys(state).filter((name) => !dropped.includes(name) && !Object.hasOwn(term.fixed, name)),
    }));
    const scalars = [
      energy,
      equilibrium,
      initial ?? energy,
      ...terms.flatMap(({ rate, conserves }) => [rate, ...conserves]),
    ];
    const holds = mirrors.every(
      (mirror, n) =>
        scalars.every((formula) => this.parityOf(formula, mirror).includes(1)) &&
        force.every((part, axis) => this.parityOf(part, mirror).includes(axis === merged[n] ? -1 : 1)),
    );
    const isAtRest = dropped.every(
      (name) =>
        state[name] === 0 && terms.every(({ fixed }) => !Object.hasOwn(fixed, name) || isNumeral(fixed[name], 0)),
    );
    if (!holds || !isAtRest || terms.some(({ free, conserves }) => free.length !== conserves.length)) return undefined;
    const [x, y, z] = force;
    const across = { y, z, py: variable("py"), pz: variable("pz") };
    const isAxial =
      isRadial &&
      merged.length === 2 &&
      [...scalars, x, treeOf("py y + pz z", across)].every((formula) => this.isAxial(formula, dropped)) &&
      this.vanishes([treeOf("py z", across), treeOf("-pz y", across)]);
    return { velocities, dropped, terms, isAxial };
  }

  /** Whether a formula is the same at all the nodes that a reduction merges. */
  isMerged(formula: Formula, { velocities, dropped, isAxial }: Reduced): boolean {
    const merged = MOMENTA.slice(velocities, this.system.dimensions);
    // The probes know nothing of a case's outputs, and one that is 0 would hide what it multiplies.
    if (merged.length > 0 && namesIn(formula).some((name) => !(name in this.probes[0]))) return false;
    const areEven = merged.every((name) => this.parityOf(formula, [name], dropped).includes(1));
    return areEven && (!isAxial || this.isAxial(formula, dropped));
  }

  /** Whether these terms cancel. */
  vanishes(terms: readonly Formula[]): boolean {
    const plain = terms.map((term) => unswitched(this.system, term));
    return this.probes.every((point) => {
      const values = plain.map(evaluatorAt(point));
      const size = total(values.map((value) => value.abs()));
      return size.isFinite() && areAlike(size, size.plus(total(values)));
    });
  }

  areSame(a: Formula, b: Formula): boolean {
    return this.vanishes([a, combined("-", numeral(0), b)]);
  }

  private isAxial(formula: Formula, dropped: readonly string[]): boolean {
    const turned = ({ py, pz, ...rest }: Point): Point => ({
      ...rest,
      py: py.times(0.6).minus(pz.times(0.8)),
      pz: py.times(0.8).plus(pz.times(0.6)),
    });
    return signsOf(unswitched(this.system, formula), this.atRest(dropped), turned).includes(1);
  }

  private parityOf(formula: Formula, reversed: readonly string[], dropped: readonly string[] = []): number[] {
    return signsOf(unswitched(this.system, formula), this.atRest(dropped), (point) => withSigns(point, reversed));
  }

  private atRest(dropped: readonly string[]): Point[] {
    return this.probes.map((point) => ({
      ...point,
      ...Object.fromEntries(dropped.map((name) => [name, new Working(0)])),
    }));
  }
}
