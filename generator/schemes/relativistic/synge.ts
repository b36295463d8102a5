import { InputError } from "../../../runtime/errors.js";
import type { EquationOfState } from "./gas.js";

export const syngeGas: EquationOfState = () => {
  throw new InputError("the Synge gas is not written yet");
};
