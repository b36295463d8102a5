/** Runs before a generated suite, and hands it the package's C as a back end. */
import { openBackend } from "../../runtime/node/open.js";

const path = process.env.KINEGEN_LIBRARY;
if (path) Object.assign(globalThis, { kinegenNative: await openBackend({ backend: "native", path }) });
