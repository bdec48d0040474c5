// Fails unless the oldest version that each requirement of the libraries allows is in a lock file.
// Usage: cargo metadata --no-deps --format-version 1 | node requirements.mjs LOCK_FILE...
import { readFileSync } from "node:fs";

const locks = process.argv.slice(2).map((path) => readFileSync(path, "utf8")).join("\n");
const locked = [...locks.matchAll(/^name = "(.+)"\nversion = "([\d.]+)/gm)];

const { packages } = JSON.parse(readFileSync(0, "utf8"));
const requirements = packages
  .filter(({ publish }) => publish === null)
  .flatMap(({ dependencies }) => dependencies)
  .filter(({ kind, source }) => kind !== "dev" && source !== null);
if (requirements.length === 0) throw new Error("The libraries have no requirements to check.");

for (const { name, req } of requirements) {
  const [major, minor = 0, patch = 0] = req.match(/\d+/g);
  const oldest = `${major}.${minor}.${patch}`;
  const tested = new Set(locked.filter((it) => it[1] === name).map((it) => it[2]));
  if (!tested.has(oldest)) {
    const built = [...tested].join(", ") || "no version";
    console.error(`We allow ${name} ${oldest}, but built only ${built}. Require the oldest of those.`);
    process.exitCode = 1;
  }
}
