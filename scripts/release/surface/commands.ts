import { join } from "node:path";
import type { Command, Option } from "commander";
import { messageOf } from "../../../cli/errors.ts";
import { buildProgram } from "../../../cli/program.ts";
import { combine, type Field, objectOf, type Surface } from "./surface.ts";

/** A path below a file, where nothing can ever be. */
const NO_SETTINGS = join(import.meta.filename, "none");

export async function commandSurface(command: Command = buildProgram(), name = command.name()): Promise<Surface> {
  const refusal = await refusalWithoutFlags(command);
  const flags = command.options.flatMap((option) => flagFields(option, refusal));
  const positions = command.registeredArguments.map((argument, at) => ({
    name: `argument ${at + 1}`,
    isRequired: argument.required,
  }));
  const parts: Surface[] = [{ inputs: { [name]: objectOf([...positions, ...flags]) } }];
  for (const child of command.commands) {
    for (const each of [child.name(), ...child.aliases()]) parts.push(await commandSurface(child, `${name} ${each}`));
  }
  return combine(parts);
}

function flagFields(option: Option, refusal: string): Field[] {
  const isRequired = option.mandatory || new RegExp(`(^|; )${option.attributeName()} `).test(refusal);
  const type = option.optional ? ["string", "boolean"] : option.required ? "string" : "boolean";
  return [
    ...(option.long ? [{ name: option.long, isRequired, schema: { type } }] : []),
    ...(option.short ? [{ name: option.short, schema: { type } }] : []),
  ];
}

/**
 * An operator's command has its required flags in a schema that Commander does not see, and names them when they are
 * left out. It checks them before it reads its settings, and with none to read it goes no further.
 */
async function refusalWithoutFlags(command: Command): Promise<string> {
  if (!command.options.some(({ long }) => long === "--settings")) return "";
  const args = [...command.registeredArguments.map(() => "any"), "--settings", NO_SETTINGS];
  return await command.parseAsync(args, { from: "user" }).then(() => "", messageOf);
}
