import { DOCUMENTED_SETTINGS } from "../../../cli/target/documented-settings.ts";
import { stackOptionsFrom } from "../../../local/settings/stack-options.ts";
import { type Field, objectOf, type Surface } from "./surface.ts";

export function settingsSurface(): Surface {
  const settings = [...DOCUMENTED_SETTINGS].map(([name, { optional, onVercel }]) => ({
    name,
    isRequired: !optional,
    onVercel,
  }));
  return {
    inputs: {
      settings: objectOf(settings),
      "Vercel's settings": objectOf(settings.filter(({ onVercel }) => onVercel)),
      "the local stack's options": objectOf(stackOptions()),
    },
  };
}

/** The names that the stack looks up. None is set, so one that became required would throw here. */
function stackOptions(): Field[] {
  const options: Field[] = [];
  stackOptionsFrom(new Proxy({}, { get: (_env, name) => void options.push({ name: String(name) }) }));
  return options;
}
