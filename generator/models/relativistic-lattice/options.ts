export type RelativisticOptions = {
  readonly latticeSpeed: number;
  readonly eos: "ultrarelativistic" | "ideal";
  readonly relaxation: "tau" | "etaOverS";
  readonly units: "natural" | "physical";
  readonly obstacles: boolean;
  readonly diagnostics: boolean;
};

/** The temperature that P/n = 1 stands for: pressures are in GeV/fm^3, but temperatures in MeV. */
export const temperatureScale = ({ units }: RelativisticOptions): number => (units === "physical" ? 1000 : 1);
