import { Hono } from "hono";
import { z } from "zod";
import { UsageError } from "../state/model.ts";
import type { World } from "../world.ts";
import { COMMANDS, type Command } from "./commands.ts";

/** `POST /<command>?shop=<name>` with a JSON body; answers `{ result }`, or 400 with `{ errors }`. */
export function controlRoutes(world: World): Hono {
  const routes = new Hono();
  for (const [name, command] of Object.entries<Command<unknown, unknown>>(COMMANDS)) {
    routes.post(`/${name}`, async (c) => {
      const body = await c.req.json().catch(() => {
        throw new UsageError("The body must be JSON.");
      });
      const input = command.input.safeParse(body);
      if (!input.success) throw new UsageError(z.prettifyError(input.error));
      const result = await command.run(world, input.data, c.req.query("shop") ?? "");
      world.registry.changed();
      return Response.json({ result });
    });
  }
  return routes;
}
