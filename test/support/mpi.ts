import { caseFile, MAIN, newFolder, started } from "./tools.js";

/** Open MPI on this machine alone, with more ranks than cores if need be, and also as root. */
const OPEN_MPI = {
  OMPI_ALLOW_RUN_AS_ROOT: "1",
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
  OMPI_MCA_rmaps_base_oversubscribe: "1",
  OMPI_MCA_hwloc_base_binding_policy: "none",
  OMPI_MCA_mpi_yield_when_idle: "1",
  OMPI_MCA_oob_tcp_if_include: "lo",
  OMPI_MCA_pml: "ob1",
  OMPI_MCA_btl: "self,vader",
};

/** @param groups For each, a number of ranks and the words that follow `kinegen`, led by any for `env`. */
export function mpirun(groups, { env, ...options } = {}) {
  const words = groups.flatMap(([ranks, own, settings = []]) => [
    ":",
    "-n",
    String(ranks),
    "env",
    ...settings,
    process.execPath,
    MAIN,
    ...own,
  ]);
  return started("mpirun", words.slice(1), { ...options, env: { ...OPEN_MPI, ...env } });
}

export async function onRanks(ranks, data, words = [], out = newFolder()) {
  return { out, ...(await mpirun([[ranks, ["run", caseFile(data), "--out", out, ...words]]]).ended) };
}
