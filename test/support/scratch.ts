import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Tests get a folder and a cache of their own, so that they neither read nor fill the user's. */
export default function setup() {
  const folder = mkdtempSync(join(tmpdir(), "kinegen-test-"));
  process.env.KINEGEN_TEST_FOLDER = folder;
  process.env.KINEGEN_CACHE = join(folder, "cache");
  return () => rmSync(folder, { recursive: true, force: true });
}
