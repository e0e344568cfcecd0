import { CommanderError } from "commander";
import { describeError, EXIT_USAGE } from "./errors.ts";
import { buildProgram } from "./program.ts";
import { progress } from "./terminal.ts";

try {
  await buildProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    // Commander has printed its own message.
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_USAGE;
  } else {
    const { message, exitCode } = describeError(error);
    progress(message);
    process.exitCode = exitCode;
  }
}
