/** Whole commands, each in a process of its own. */
import { type Figure, inScratchFolder, runKinegen, secondsFor } from "./measure.js";

const REQUESTS = [
  "graphene",
  "graphene --order 5",
  "relativistic-lattice",
  "juttner --order 5",
  "juttner --order 5 --set mass=1 --set statistics=fermi --set relaxation=etaOverS",
];

export async function audits(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const request of REQUESTS) {
    const words = request.split(" ");
    const suite = await inScratchFolder((out) => {
      runKinegen(["generate", ...words, "--out", out]);
      return secondsFor(() => runKinegen(["test", out]));
    });
    const name = request.replaceAll("--set ", "");
    figures.push(
      { what: `${name}: audit, seconds`, value: secondsFor(() => runKinegen(["audit", ...words])), atMost: 10 },
      { what: `${name}: generated tests, seconds`, value: suite, atMost: 15 },
    );
  }
  return figures;
}
