import type { Command } from "commander";
import { z } from "zod";
import { email } from "../../supabase/functions/_shared/api/fields.ts";
import { slug } from "../../supabase/functions/_shared/api/teams/members.ts";
import { operatorCommand } from "../operator-command.ts";

export function registerOrganization(program: Command): void {
  const group = program.command("organization").description("change an organization's owner");

  operatorCommand(group, {
    usage: "transfer <slug> <email>",
    description: "give an organization to a new owner; the old one stays on as an admin",
    asks: true,
    input: z.object({ slug, email }),
    async run({ input, database, confirm }) {
      await confirm(`Transfer ${input.slug} to ${input.email}? That makes them an admin of each of its stores.`);
      await database.execute("select internal.transfer_organization($1, $2)", [input.slug, input.email]);
      return { slug: input.slug, owner_email: input.email };
    },
    show: ({ slug, owner_email }) => `${owner_email} now owns ${slug}.`,
  });
}
