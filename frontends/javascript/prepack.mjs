// Gathers what the npm package has from outside this folder: the licences and the command.

import { execFileSync } from "node:child_process";
import { cpSync } from "node:fs";
import path from "node:path";
import process from "node:process";

for (const licence of ["LICENSE-APACHE", "LICENSE-MIT"]) cpSync(`../../${licence}`, licence);

// A release builds the command on each system, and gives a folder with one subfolder for each.
const prebuilt = process.env.SPARSECHECK_PREBUILT;
if (prebuilt) {
  cpSync(prebuilt, "bin", { recursive: true });
} else {
  const build = ["build", "--release", "--locked", "--message-format=json-render-diagnostics"];
  const messages = execFileSync("cargo", build, { cwd: "../..", stdio: [0, "pipe", 2] });
  const { executable } = String(messages)
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))
    .find((message) => message.executable);
  const system = `${process.platform}-${process.arch}`;
  cpSync(executable, path.join("bin", system, path.basename(executable)));
}
