// Runs a WASI module in the current folder: `node --no-warnings wasi.mjs MODULE [ARG...]`.
import { readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";

// Node 20 may collect garbage during a fast call into WASI, and then aborts.
setFlagsFromString("--no-turbo-fast-api-calls");
const { WASI } = await import("node:wasi");

/** @type {string[]} */
const args = process.argv.slice(2);
const wasi = new WASI({ version: "preview1", args, env: process.env, preopens: { ".": "." } });
const module = new WebAssembly.Module(readFileSync(args[0]));
const imports = /** @type {WebAssembly.Imports} */ (wasi.getImportObject());
process.exitCode = wasi.start(new WebAssembly.Instance(module, imports));
