import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, parse, relative, resolve, sep } from "node:path";
import { packagePath } from "../../generator/installation.js";
import { checkDestination } from "../../generator/package/destination.js";
import { InputError, unknownName } from "../../runtime/errors.js";
import { writeWhole } from "../../runtime/node/files.js";
import { aligned } from "../columns.js";

export interface InitFlags {
  readonly out?: string;
  readonly force?: boolean;
}

const textOf = (name: string): string => readFileSync(packagePath("examples", `${name}.yaml`), "utf8");

export function initCommand(wanted: string | undefined, { out, force }: InitFlags): void {
  const names = readdirSync(packagePath("examples")).flatMap((file) => /^(.*)\.yaml$/.exec(file)?.[1] ?? []);
  if (wanted === undefined)
    return console.log(aligned(names.map((name) => [name, /^model: (\S+)/m.exec(textOf(name))?.[1] ?? ""])));
  const name = parse(wanted).name;
  if (!names.includes(name)) throw new InputError(unknownName("example", wanted, names));
  const path = out === undefined ? `${name}.yaml` : /\.ya?ml$/i.test(out) ? out : join(out, `${name}.yaml`);
  checkDestination(dirname(path));
  // Editors that know YAML check and complete a file by the schema that such a line names.
  const schema = relative(dirname(resolve(path)), packagePath("generated", "case.schema.json")).replaceAll(sep, "/");
  const text = `# yaml-language-server: $schema=${schema}\n${textOf(name)}`;
  if (!force && existsSync(path) && readFileSync(path, "utf8") !== text)
    throw new InputError(`${path} exists and differs; choose another --out, or pass --force to replace it`);
  mkdirSync(dirname(path), { recursive: true });
  writeWhole(path, text);
  console.log(`The case is in ${path}; \`kinegen run\` runs it.`);
}
