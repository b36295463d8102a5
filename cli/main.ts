#!/usr/bin/env node
import { interpret } from "./program.js";

// A reader such as `head` may close the pipe once it has enough.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

await interpret(process.argv.slice(2));
