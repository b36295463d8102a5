import { InputError } from "../../runtime/errors.js";

const MOST_KEY_CHARACTERS = 200;

/** Splits `key=value`. */
export function splitSetting(setting: string): [key: string, value: string] {
  const parts = /^([^=]+)=(.*)$/s.exec(setting);
  if (!parts) throw new InputError(`--set takes key=value, not ${JSON.stringify(setting)}`);
  if (parts[1].length > MOST_KEY_CHARACTERS)
    throw new InputError(`--set takes a key of at most ${MOST_KEY_CHARACTERS} characters`);
  return [parts[1].trim(), parts[2].trim()];
}
