/** What a team's two calls cost between ranks. Each rank of ranks.ts runs this. */
import { Cluster } from "../api/run/cluster.js";
import { shareMemory, ThreadTeam } from "../runtime/node/threads.js";
import type { Parcel } from "../runtime/team.js";
import { type Figure, secondsFor } from "./measure.js";

const LONG = 1 << 17;

const cluster = await Cluster.join(console.error);
const team = new ThreadTeam({ thread: 0, threads: 1, cores: 1, memory: shareMemory(1) }, cluster);

/** All ranks must make the same number of calls, so that is fixed. */
function secondsPerCall(calls: number, call: () => void): number {
  const round = (): void => {
    for (let n = 0; n < calls; n++) call();
  };
  return Math.min(...Array.from({ length: 9 }, () => secondsFor(round))) / calls;
}

function exchanging(length: number): () => void {
  const values = new Float64Array(4 * length);
  const [toLow, toHigh, fromLow, fromHigh] = [0, 1, 2, 3].map((n): Parcel => ({
    values,
    starts: Int32Array.of(n * length),
    length,
  }));
  return () => team.exchange({ toLow, toHigh, fromLow, fromHigh });
}

const one = new Float64Array(1);
const figures: Figure[] = [
  { what: "a reduction: µs", value: 1e6 * secondsPerCall(5000, () => team.reduce(one, "max")) },
  { what: "an exchange of one double with both neighbours: µs", value: 1e6 * secondsPerCall(5000, exchanging(1)) },
  {
    what: "a long exchange: ns for each double of one message",
    value: (1e9 * secondsPerCall(20, exchanging(LONG))) / LONG,
  },
];
if (cluster.rank === 0) console.log(JSON.stringify(figures));
cluster.mpi?.finish();
