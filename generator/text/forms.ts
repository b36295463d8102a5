/**
 * The forms that the schemas of cases and model files are made of. Each words its own refusal.
 * They use zod's v3 interface, which loads in a sixth of the time: the others load every translation of their messages.
 */
import { z } from "zod/v3";
import { InputError, type Path, unknownName } from "../../runtime/errors.js";

export const isMapping = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function describe(value: unknown): string {
  if (value === null || value === undefined) return "empty";
  return Array.isArray(value)
    ? "a list"
    : isMapping(value)
      ? "a mapping"
      : typeof value === "string"
        ? JSON.stringify(value)
        : String(value);
}

export function mustBe(path: Path, wanted: string, value: unknown): string {
  const key = path.at(-1) ?? "a case";
  return `${typeof key === "number" ? "each entry" : key} must be ${wanted}, but is ${describe(value)}`;
}

export const wanting = (wanted: string): { errorMap: z.ZodErrorMap } => ({
  errorMap: ({ path }, { data }) => ({ message: mustBe(path, wanted, data) }),
});

/** @param others The form of the keys that are not listed. Without it they are refused. */
export function mapping<Shape extends z.ZodRawShape>(
  shape: Shape,
  others?: z.ZodTypeAny,
): z.ZodType<Readonly<z.infer<z.ZodObject<Shape>>>> {
  const errorMap: z.ZodErrorMap = (issue, context) =>
    issue.code === "unrecognized_keys"
      ? { message: unknownName("key", issue.keys[0], Object.keys(shape)) }
      : wanting("a mapping of keys to values").errorMap(issue, context);
  const object = z.object(shape, { errorMap });
  return z.preprocess(refuseDecimalCommas, others ? object.catchall(others.optional()) : object.strict()) as z.ZodType;
}

/** In { tau: 0,5 } YAML sees two keys. */
function refuseDecimalCommas(value: unknown, { path }: z.RefinementCtx): unknown {
  const decimals = isMapping(value) && Object.keys(value).find((key) => /^\d/.test(key) && value[key] === null);
  if (decimals)
    throw new InputError(`",${decimals}" is no key; decimals are written with a point`, [...path, decimals]);
  return value;
}

/** A key that may be left out, or have nothing below it, which YAML reads as null. */
export const section = <T>(description: string, form: z.ZodType<T>): z.ZodOptional<z.ZodType<T>> =>
  (form.nullable() as z.ZodType).optional().describe(description);

/** @throws InputError with the path to the likeliest cause. */
export function checkAgainst(schema: z.ZodTypeAny, data: unknown): void {
  const { error } = schema.safeParse(data);
  if (error) throw refusalOf(error);
}

function refusalOf({ issues }: z.ZodError): InputError {
  // A misspelt key explains a missing one.
  const stranger = issues.find((issue) => issue.code === "unrecognized_keys");
  if (stranger) return new InputError(stranger.message, [...stranger.path, stranger.keys[0]]);
  const [issue] = issues;
  // Of several forms, the one that was meant has its faults inside the value, and not in the `type` that tells them apart.
  const isInside = ({ code, path }: z.ZodIssue): boolean =>
    code === "unrecognized_keys" || (path.length > issue.path.length && path.at(-1) !== "type");
  const meant = issue.code === "invalid_union" && issue.unionErrors.find((form) => form.issues.every(isInside));
  return meant ? refusalOf(meant) : new InputError(issue.message, issue.path);
}
