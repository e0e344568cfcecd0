import type { Command } from "commander";
import { z } from "zod";
import { normalizeDomain } from "../../supabase/functions/_shared/api/domain-name.ts";
import { domain, email, line } from "../../supabase/functions/_shared/api/fields.ts";
import { connectionIds, deliverSoon, dueConnections } from "../../supabase/functions/_shared/partners/deliver-soon.ts";
import { spellingsOf } from "../../supabase/functions/_shared/stores/spellings.ts";
import { operatorCommand } from "../operator-command.ts";
import { findStore } from "./find-store.ts";
import { showStore, showStores, storePage } from "./show-store.ts";

const TEAM = "the other members, invitations, API keys, partners, added domains and the organization's access";

export function registerStore(program: Command): void {
  const group = program.command("store").description("find or delete a store, or change its owner or domain");

  operatorCommand(group, {
    usage: "list",
    description: "list stores by domain, a page at a time",
    options: {
      "--search <text>": "part of a domain, a name or the owner's address",
      "--limit <count>": "how many on a page, up to 1000 (default: 50)",
      "--after <domain>": "the last domain of the page before",
    },
    input: z.object({
      search: line(255).optional(),
      limit: z.coerce.number().int().min(1).max(1000).default(50),
      after: domain.optional(),
    }),
    async run({ input: { search, after, limit }, database }) {
      const find = (text: string | undefined): Promise<z.output<typeof storePage>> =>
        database.value(storePage, "select internal.list_stores($1, $2, $3)", [text, after, limit]);
      const page = await find(search);
      // It may be a pasted address, or a domain that is kept in punycode.
      const host = page.stores.length === 0 && normalizeDomain(search ?? "");
      return host ? find(host) : page;
    },
    show: showStores,
  });

  operatorCommand(group, {
    usage: "show <domain>",
    description: "show a store's domains, owner, licence, connection and team",
    input: z.object({ domain }),
    run: async ({ input, database }) => ({ store: await findStore(database, input.domain) }),
    show: showStore,
  });

  operatorCommand(group, {
    usage: "transfer <domain> <email>",
    description: "give a store to a new owner, and end its hold; the old one stays on as an admin",
    options: { "--remove-team": `also end ${TEAM}` },
    asks: true,
    input: z.object({ domain, email, removeTeam: z.boolean().default(false) }),
    async run({ input, database, confirm }) {
      const store = await findStore(database, input.domain);
      const team = input.removeTeam ? `This ends ${TEAM}.` : "Its team keeps its access, unless you add --remove-team.";
      await confirm(`Transfer ${store.domain} from ${store.owner_email ?? "nobody"} to ${input.email}? ${team}`);
      const values = [store.store_id, input.email, input.removeTeam];
      await database.execute("select internal.transfer_store($1, $2, $3)", values);
      const transferred = await findStore(database, store.shopify_domain);
      if (input.removeTeam) await deliverSoon(dueConnections(transferred.domain));
      return { store: transferred };
    },
    show: showStore,
  });

  operatorCommand(group, {
    usage: "set-domain <domain> <new-domain>",
    description: "change a store's canonical domain; the old one stays as an alias",
    asks: true,
    input: z.object({ domain, newDomain: domain }),
    async run({ input, database, confirm }) {
      const store = await findStore(database, input.domain);
      await confirm(`Change the domain of ${store.domain} to ${input.newDomain}?`);
      await database.execute("select internal.set_store_domain($1, $2)", [
        store.store_id,
        spellingsOf(input.newDomain),
      ]);
      return { store: await findStore(database, store.shopify_domain) };
    },
    show: showStore,
  });

  operatorCommand(group, {
    usage: "delete <domain>",
    description:
      "delete a store for good, with its token, team, keys, credits, activity and history; its content stays in Shopify",
    asks: true,
    input: z.object({ domain }),
    async run({ input, database, confirm }) {
      const { store_id, domain, shopify_domain, connected } = await findStore(database, input.domain);
      const state = connected ? "It is connected, and stops working at once." : "It is disconnected.";
      await confirm(
        `Delete ${domain} (${shopify_domain}) for good, with its team, keys, credits, activity and history? ${state}`,
      );
      // First, since a delivery goes with its store.
      await deliverSoon(
        database.value(connectionIds, "select internal.end_all_partners($1, 'operator', null)", [store_id]),
      );
      await database.execute("delete from public.stores where id = $1", [store_id]);
      return { domain, shopify_domain };
    },
    show: ({ domain }) => `Deleted ${domain}.`,
  });
}
