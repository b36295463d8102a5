import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { stringify } from "yaml";
import { packagePath } from "../../generator/installation.js";
import { checkDestination } from "../../generator/package/destination.js";
import { InputError, unknownName } from "../../runtime/errors.js";
import { writeWhole } from "../../runtime/node/files.js";
import { aligned } from "../columns.js";

export interface InitFlags {
  readonly out?: string;
  readonly force?: boolean;
}

const textOf = (...path: readonly string[]): string => readFileSync(packagePath("examples", ...path), "utf8");
const MODEL_FILE = /^model: models\/(\S+)/m;

export function initCommand(wanted: string | undefined, { out, force }: InitFlags): void {
  const names = readdirSync(packagePath("examples")).flatMap((file) => /^(.*)\.yaml$/.exec(file)?.[1] ?? []);
  if (wanted === undefined)
    return console.log(
      aligned(names.map((name) => [name, /^model: (?:models\/)?(\S+)/m.exec(textOf(`${name}.yaml`))?.[1] ?? ""])),
    );
  const name = basename(wanted).replace(/(\.model)?(\.\w*)?$/, "");
  if (!names.includes(name)) throw new InputError(unknownName("example", wanted, names));
  const target = out === undefined ? `${name}.yaml` : /\.ya?ml$/i.test(out) ? out : join(out, `${name}.yaml`);
  const [folder, example] = [dirname(target), textOf(`${name}.yaml`)];
  const [, model] = MODEL_FILE.exec(example) ?? [];
  // A model file comes with its case, and --out may name either.
  const namesModel = model !== undefined && /\.model\.ya?ml$/i.test(target);
  const [path, modelPath] = namesModel
    ? [target.replace(/\.model(?=\.\w+$)/i, ""), target]
    : [target, join(folder, model ?? "")];
  checkDestination(folder);
  // Editors that know YAML check and complete a file by the schema that such a line names.
  const headed = (kind: string, text: string): string =>
    `# yaml-language-server: $schema=${relative(resolve(folder), packagePath("generated", `${kind}.schema.json`)).replaceAll(sep, "/")}\n${text}`;
  const files = [
    [
      path,
      headed(
        "case",
        example.replace(MODEL_FILE, () => `model: ${stringify(basename(modelPath)).trim()}`),
      ),
    ],
    ...(model ? [[modelPath, headed("model", textOf("models", model))]] : []),
  ];
  for (const [file, text] of files) {
    if (!force && existsSync(file) && readFileSync(file, "utf8") !== text)
      throw new InputError(`${file} exists and differs; choose another --out, or pass --force to replace it`);
  }
  mkdirSync(folder, { recursive: true });
  for (const [file, text] of files) writeWhole(file, text);
  console.log(`${model ? `The model is in ${modelPath}. ` : ""}The case is in ${path}; \`kinegen run\` runs it.`);
}
