export type GrapheneOptions = {
  readonly order: number;
  readonly integrals: "exact" | "cubic";
  readonly obstacles: boolean;
  readonly impurities: boolean;
  readonly referenceTemperature: number;
};

/** Only the six directions of order 2 run along the links. More are interpolated, which is stable for half a link. */
export const stepsPerLink = (order: number): number => (order === 2 ? 1 : 2);
