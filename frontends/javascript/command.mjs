#!/usr/bin/env node
// The `sparsecheck` of the npm package: it runs the program that was built for this system.

import { spawn } from "node:child_process";
import { constants } from "node:os";
import path from "node:path";
import process from "node:process";
import { packagedCommand } from "./sparsecheck.mjs";

const command = packagedCommand();
if (!command) {
  console.error(`error: this package has no sparsecheck for ${process.platform}-${process.arch}`);
  process.exit(2);
}
// The commands that it prints then have the name that it was called by.
const argv0 = process.argv[1].replace(process.cwd() + path.sep, "");
const child = spawn(command, process.argv.slice(2), { argv0, stdio: "inherit" });
// Ctrl-C reaches the child by itself, and a second signal would end it without its report.
process.on("SIGINT", () => {});
process.on("SIGTERM", () => child.kill());
child.on("exit", (status, signal) => {
  process.exitCode = signal ? 128 + constants.signals[signal] : Number(status);
});
