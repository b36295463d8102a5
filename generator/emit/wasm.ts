/**
 * Prints kernels as WebAssembly text on f64x2 vectors, whose two lanes are neighbouring cells. Memory starts with the
 * launch's frame, then the slots, then the constants; the heap follows. All positions are held in bytes.
 */
import { FIRST_REDUCTION, FRAME, FRAME_BYTES } from "../../runtime/backend.js";
import { remember } from "../algebra/lists.js";
import type { Access, Index, Operator } from "../ir/expression.js";
import { fieldsIn, type Instruction, instructionsIn, localsIn, type Procedure, type Term } from "../ir/program.js";
import { indent } from "./curly.js";
import { type Layout, slopeOf } from "./layout.js";
import { link } from "./link.js";
import { toDouble } from "./pool.js";
import { render } from "./templates.js";
import { headerOf, type Unit } from "./unit.js";

const VECTOR_BYTES = 16;
const PAGE_BYTES = 65_536;
/** Adding it to a whole number below 2^52 puts that number in the low bits. */
const INTEGER_SHIFT = 2 ** 52;

const INSTRUCTIONS: Readonly<Partial<Record<Operator, string>>> = {
  less: "f64x2.lt",
  lessEqual: "f64x2.le",
  and: "v128.and",
  or: "v128.or",
  not: "v128.not",
};

const int = (value: number): string => `(i32.const ${value})`;
const get = (name: string): string => `(local.get $${name})`;
const set = (name: string, value: string): string => `(local.set $${name} ${value})`;
const plus = (...terms: readonly string[]): string => terms.reduce((a, b) => `(i32.add ${a} ${b})`);
const times = (a: string, b: string): string => `(i32.mul ${a} ${b})`;
const vectorAt = (address: number): string => `(v128.load offset=${address} (i32.const 0))`;

export function printWasm(unit: Unit): string {
  const { definitions, slotCount } = link(unit.kernels);
  const data = new StaticData(FRAME_BYTES + VECTOR_BYTES * slotCount);
  const functions = definitions.map(({ layout, procedure }) =>
    new WasmPrinter(layout, data, unit.parameters).function(procedure),
  );
  const pages = Math.ceil(data.end / PAGE_BYTES);
  return render("kernels.wat", { header: headerOf(unit), pages, dataStart: data.start, data: data.text(), functions });
}

/** Constants are loaded from memory, which in V8 is faster than building them in registers. */
class StaticData {
  end: number;
  private readonly places: Map<string, number> = new Map();
  private readonly chunks: Uint8Array[] = [];

  constructor(readonly start: number) {
    this.end = start;
  }

  place(values: Float64Array | Int32Array): number {
    return remember(this.places, `${values.BYTES_PER_ELEMENT} ${values.join()}`, () => {
      const chunk = new Uint8Array(Math.ceil(values.byteLength / VECTOR_BYTES) * VECTOR_BYTES);
      chunk.set(new Uint8Array(values.buffer));
      this.chunks.push(chunk);
      this.end += chunk.length;
      return this.end - chunk.length;
    });
  }

  text(): string {
    return Buffer.concat(this.chunks).toString("hex").replace(/../g, "\\$&");
  }
}

class WasmPrinter {
  constructor(
    private readonly layout: Layout,
    private readonly data: StaticData,
    private readonly parameters: readonly string[],
  ) {}

  function(procedure: Procedure): string {
    const { layout } = this;
    const isKernel = procedure === layout.program;
    const inFrame = (position: number): string =>
      `(i32.shl (i32.load offset=${4 * position} (i32.const 0)) (i32.const 3))`;
    const fields = fieldsIn(procedure.body);
    const preamble = [
      ...FRAME.map((name, position) => set(name, inFrame(position))),
      ...fields.map((field) => set(field, inFrame(FRAME.length + layout.fields.indexOf(field)))),
      ...(isKernel ? [set("active", this.truth(true))] : []),
    ];
    const loops = instructionsIn(procedure.body).flatMap((instruction) =>
      instruction.kind === "loop" ? [instruction.counter] : [],
    );
    const integers = [...FRAME, ...fields, "y", "z", "row", ...new Set(loops.map((counter) => layout.nameOf(counter)))];
    const vectors = [...localsIn(procedure.body)]
      .filter((local) => !layout.slots.has(local))
      .map((local) => layout.nameOf(local));
    const role = isKernel ? "local" : "param";
    const declarations = [
      `(${role} $cell i32) (${role} $active v128)`,
      ...layout.countersFor(procedure).map((counter) => `(param $${layout.nameOf(counter)} i32)`),
      ...integers.map((name) => `(local $${name} i32)`),
      ...["lanes", ...vectors].map((name) => `(local $${name} v128)`),
    ];
    const head = `(func $${layout.functionName(procedure)}${isKernel ? ` (export "kinegen_${procedure.name}")` : ""}`;
    return [head, ...indent([declarations.join(" "), ...preamble, ...this.lines(procedure.body)]), ")"].join("\n");
  }

  private lines(body: readonly Instruction[]): string[] {
    return body.flatMap((instruction) => this.instruction(instruction));
  }

  private instruction(instruction: Instruction): string[] {
    const { layout } = this;
    switch (instruction.kind) {
      case "define":
      case "assign": {
        const slot = layout.slots.get(instruction.local);
        const value = this.term(instruction.value);
        if (slot === undefined) return [set(layout.nameOf(instruction.local), value)];
        return [`(v128.store offset=${FRAME_BYTES + VECTOR_BYTES * slot} (i32.const 0) ${value})`];
      }
      case "store": {
        const operation = this.isNarrow(instruction.access) ? "v128.store64_lane 0" : "v128.store";
        return [`(${operation} ${this.address(instruction.access)} ${this.term(instruction.value)})`];
      }
      case "prefetch":
        return [];
      case "when":
        return [0, 1].flatMap((lane) => {
          const puts = instruction.puts.map((put) => {
            const value = `(f64x2.extract_lane ${lane} ${this.term(put.value)})`;
            const address = this.entry(put, lane);
            return `(f64.store ${address} ${put.adds ? `(f64.add (f64.load ${address}) ${value})` : value})`;
          });
          return [`(if (i32x4.extract_lane ${2 * lane} ${this.term(instruction.value)}) (then`, ...indent(puts), "))"];
        });
      case "require": {
        const failed = `(local.tee $lanes (v128.andnot ${get("active")} ${this.term(instruction.value)}))`;
        const record = `(call $fail ${get("lanes")} ${get("results")} ${get("cell")} ${int(instruction.code)})`;
        return [`(if (v128.any_true ${failed}) (then ${record}))`];
      }
      case "report": {
        const [low, high] = [0, 1].map((lane) => `(f64x2.extract_lane ${lane} ${this.term(instruction.value)})`);
        const combined = `(f64.${instruction.reduction === "sum" ? "add" : "max"} ${low} ${high})`;
        return [`(f64.store offset=${8 * (FIRST_REDUCTION + instruction.position)} ${get("results")} ${combined})`];
      }
      case "exitWhen":
        return [`(br_if 1 (i64x2.all_true ${this.term(instruction.value)}))`];
      case "call": {
        const counters = layout.countersFor(instruction.procedure).map((counter) => layout.nameOf(counter));
        return [
          `(call $${layout.functionName(instruction.procedure)} ${["cell", "active", ...counters].map(get).join(" ")})`,
        ];
      }
      case "loop":
        return loop(
          layout.nameOf(instruction.counter),
          int(0),
          1,
          int(instruction.counter.count),
          this.lines(instruction.body),
        );
      case "sweep":
        return this.sweep(this.lines(instruction.body));
    }
  }

  private sweep(body: readonly string[]): string[] {
    const end = plus(get("row"), get("countX"));
    const firstLane = vectorAt(this.data.place(Int32Array.of(-1, -1, 0, 0)));
    const masks = this.data.place(Int32Array.of(-1, -1, 0, 0, -1, -1, -1, -1));
    const paired = `(v128.load offset=${masks} (i32.shl (i32.lt_u ${plus(get("cell"), int(8))} ${end}) (i32.const 4)))`;
    const { singleLane, backward } = this.layout.program;
    const step = singleLane ? 8 : VECTOR_BYTES;
    const active = singleLane ? firstLane : paired;
    // y and z count in bytes like everything else, so they advance by 8.
    const mirrored = (counter: string, ends: string): string => `(i32.sub ${plus(ends, int(-8))} ${get(counter)})`;
    const shift = (counter: string, axis: string): string =>
      times(
        `(i32.shr_u ${backward ? mirrored(counter, get(`count${axis}`)) : get(counter)} (i32.const 3))`,
        get(`stride${axis}`),
      );
    const turn = backward ? [set("cell", mirrored("cell", plus(get("row"), end)))] : [];
    const cells = [
      set("row", plus(get("first"), shift("y", "Y"), shift("z", "Z"))),
      ...loop("cell", get("row"), step, end, [set("active", active), ...turn, ...body, ...turn]),
    ];
    const rows = loop("z", int(0), 8, get("countZ"), loop("y", int(0), 8, get("countY"), cells));
    return [...rows, set("active", this.truth(true))];
  }

  private term(term: Term): string {
    switch (term.kind) {
      case "constant":
        return this.constant(toDouble(term));
      case "truth":
        return this.truth(term.value);
      case "local": {
        const slot = this.layout.slots.get(term.local);
        return slot === undefined ? get(this.layout.nameOf(term.local)) : vectorAt(FRAME_BYTES + VECTOR_BYTES * slot);
      }
      case "parameter":
        return `(v128.load64_splat offset=${8 * this.parameters.indexOf(term.name)} ${get("parameters")})`;
      case "load":
        return `(v128.load${this.isNarrow(term.access) ? "64_splat" : ""} ${this.address(term.access)})`;
      case "fetch":
        return `(v128.load64_lane 1 ${this.entry(term, 1)} (v128.load64_zero ${this.entry(term, 0)}))`;
      case "entry": {
        const table = this.data.place(Float64Array.from(term.table.entries, toDouble));
        return `(v128.load64_splat offset=${table} ${times(get(this.layout.nameOf(term.counter)), int(8))})`;
      }
      case "lookup": {
        const table = this.data.place(Float64Array.from(term.table.entries, toDouble));
        const clamped = `(f64x2.pmin ${this.term(term.position)} ${this.constant(term.table.entries.length - 1)})`;
        const bytes = `(local.tee $lanes (i32x4.shl (i32x4.trunc_sat_f64x2_u_zero ${clamped}) ${int(3)}))`;
        const low = `(v128.load64_zero offset=${table} (i32x4.extract_lane 0 ${get("lanes")}))`;
        return `(v128.load64_lane offset=${table} 1 (i32x4.extract_lane 1 ${bytes}) ${low})`;
      }
      case "masked":
        return `(v128.bitselect ${this.term(term.value)} ${this.term(term.idle)} ${get("active")})`;
      case "operation":
        return this.operation(
          term.operator,
          term.operands.map((operand) => this.term(operand)),
        );
    }
  }

  private operation(operator: Operator, operands: readonly string[]): string {
    const [a, b, c] = operands;
    const biased = (): string => this.constant(INTEGER_SHIFT + 1023);
    switch (operator) {
      case "select":
        // pmin and pmax are defined as these very choices, NaN included, and take one instruction instead of four.
        if (a === `(f64x2.lt ${b} ${c})`) return `(f64x2.pmin ${c} ${b})`;
        if (a === `(f64x2.lt ${c} ${b})`) return `(f64x2.pmax ${c} ${b})`;
        return `(v128.bitselect ${b} ${c} ${a})`;
      case "powerOfTwo":
        return `(i64x2.shl (f64x2.add ${a} ${biased()}) (i32.const 52))`;
      case "exponent":
        return `(f64x2.sub (v128.or (i64x2.shr_u ${a} (i32.const 52)) ${this.constant(INTEGER_SHIFT)}) ${biased()})`;
      default:
        return `(${INSTRUCTIONS[operator] ?? `f64x2.${operator}`} ${operands.join(" ")})`;
    }
  }

  private constant(value: number): string {
    return vectorAt(this.data.place(Float64Array.of(value, value)));
  }

  private truth(value: boolean): string {
    return vectorAt(this.data.place(new Int32Array(4).fill(value ? -1 : 0)));
  }

  private isNarrow({ scratch }: Access): boolean {
    return this.layout.program.singleLane && !scratch;
  }

  private entry({ field, position }: { field: string; position: Term }, lane: number): string {
    // A whole number that has been shifted lies in the low half of its lane.
    const shifted = `(f64x2.add ${this.term(position)} ${this.constant(INTEGER_SHIFT)})`;
    return plus(get(field), times(`(i32x4.extract_lane ${2 * lane} ${shifted})`, int(8)));
  }

  private address(access: Access): string {
    if (access.scratch) return this.slot(this.layout.slotOf(access));
    const { field, component, offset } = access;
    const units = [get("stride"), int(8), get("strideY"), get("strideZ")];
    const shifts = [component, ...offset].flatMap((value, i) =>
      value.base === 0 && value.terms.length === 0 ? [] : [times(this.integer(value), units[i])],
    );
    // The cell comes last, so that the rest can be worked out once per sweep.
    return plus(get(field), ...shifts, get("cell"));
  }

  /** The fixed part goes into the instruction, so that one register serves a whole line. The rest must not be negative. */
  private slot({ base, terms }: Index): string {
    const lift = terms.reduce((sum, { values }) => sum - Math.min(...values), 0);
    const varying = times(this.integer({ base: lift, terms }), int(VECTOR_BYTES));
    return `offset=${FRAME_BYTES + VECTOR_BYTES * (base - lift)} ${varying}`;
  }

  private integer({ base, terms }: Index): string {
    const parts = terms.map(({ counter, values }) => {
      const row = get(this.layout.nameOf(counter));
      const slope = slopeOf(values);
      if (slope !== undefined) return times(row, int(slope));
      return `(i32.load offset=${this.data.place(Int32Array.from(values))} ${times(row, int(4))})`;
    });
    return plus(...parts, int(base));
  }
}

/** A loop that runs at least once. `(br_if 1 ...)` in its body leaves it. */
function loop(counter: string, from: string, step: number, end: string, body: readonly string[]): string[] {
  const again = `(br_if 0 (i32.lt_u (local.tee $${counter} ${plus(get(counter), int(step))}) ${end}))`;
  return [set(counter, from), "(block (loop", ...indent([...body, again]), "))"];
}

export async function assembleWasm(text: string): Promise<Uint8Array<ArrayBuffer>> {
  const { default: loadAssembler } = await import("wabt");
  const module = (await loadAssembler()).parseWat("kernels.wat", new TextEncoder().encode(text), { simd: true });
  try {
    return new Uint8Array(module.toBinary({}).buffer);
  } finally {
    module.destroy();
  }
}
