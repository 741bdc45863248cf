// What every script needs of the machine: where things are, and how to run them.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

/** @typedef {import("node:child_process").SpawnSyncOptions} RunOptions */

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const windows = process.platform === "win32";

/** Tools live outside the checkout, keyed by version, so that every clone shares them. */
export const cache =
  process.env.MEASURAND_CACHE ??
  join(process.env.XDG_CACHE_HOME ?? process.env.LOCALAPPDATA ?? join(homedir(), ".cache"), "measurand");

/** @param {string} message @returns {never} */
export function fail(message) {
  console.error(message);
  process.exit(1);
}

/** @param {string} name @returns {string | undefined} the program's full path */
export function which(name) {
  const files = windows ? [`${name}.exe`, `${name}.cmd`] : [name];
  return (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => files.map((file) => join(folder, file)))
    .find(existsSync);
}

/** @param {string} command @param {string[]} args @param {RunOptions} options */
function spawn(command, args, options) {
  // On Windows npm is a batch file, which only a shell can start.
  return spawnSync(command, args, { cwd: root, shell: windows && command === "npm", ...options });
}

/** @param {string} command @param {string[]} args @param {RunOptions} [options] @returns {boolean} */
export function attempt(command, args, options = {}) {
  return spawn(command, args, { stdio: "inherit", ...options }).status === 0;
}

/** Runs a command, and ends the script if it fails.
 * @param {string} command @param {string[]} args @param {RunOptions} [options] @returns {void} */
export function run(command, args, options = {}) {
  if (!attempt(command, args, options)) fail(`Failed: ${command} ${args.join(" ")}`);
}

/** What a command prints, or undefined if it fails.
 * @param {string} command @param {string[]} args @param {RunOptions} [options] @returns {string | undefined} */
export function output(command, args, options = {}) {
  const result = spawn(command, args, { maxBuffer: 2 ** 28, ...options });
  return result.status === 0 ? String(result.stdout).trim() : undefined;
}

/** Installs Debian packages or, without the rights, prints the one command that does.
 * @param {string[]} packages @param {string} purpose @returns {void} */
export function aptInstall(packages, purpose) {
  const install = ["install", "-y", "--no-install-recommends", ...packages];
  if (process.getuid?.() !== 0) {
    fail(
      `Missing: ${purpose}. Run this, then try again:\n\n  sudo sh -c 'apt-get update && apt-get ${install.join(" ")}'\n`,
    );
  }
  console.log(`Installing ${packages.join(", ")} (${purpose})`);
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  run("apt-get", ["update"], { env });
  run("apt-get", install, { env });
}
