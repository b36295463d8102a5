import type { Options } from "../../generator/models/options.js";
import type { SolverRequest } from "../../generator/request.js";
import { settingValue } from "../../api/case/file.js";
import { splitSetting } from "../../api/case/setting.js";

export interface RequestFlags {
  readonly order?: number;
  readonly set?: readonly string[];
  readonly varying?: readonly string[];
}

export function requestFrom(model: string, { order, set = [], varying }: RequestFlags): SolverRequest {
  const settings = set.map(splitSetting).map(([name, text]) => [name, settingValue(text)]);
  return {
    model,
    options: { ...(order !== undefined && { order }), ...Object.fromEntries(settings) } as Options,
    varying,
  };
}
