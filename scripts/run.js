// The npm scripts' way in: `node scripts/run.js <script> [arguments]`.
import { launch } from "./launch.js";

const [script, ...args] = process.argv.slice(2);
if (!script) throw new Error("Usage: node scripts/run.js <script> [arguments]");
launch(script, args);
