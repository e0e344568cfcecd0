import type { Command } from "commander";
import { z } from "zod";
import { domain, email } from "../../supabase/functions/_shared/api/fields.ts";
import { spellingsOf } from "../../supabase/functions/_shared/stores/spellings.ts";
import { describeLicense } from "../accounts/license-command.ts";
import { operatorCommand } from "../operator-command.ts";
import { table } from "../terminal.ts";
import { findStore, type Store } from "./find-store.ts";

export function registerStore(program: Command): void {
  const group = program.command("store").description("look at a store, or change its owner or domain");

  operatorCommand(group, {
    usage: "show <domain>",
    description: "show a store's domains, owner, licence, connection and team",
    input: z.object({ domain }),
    run: async ({ input, database }) => ({ store: await findStore(database, input.domain) }),
    show: showStore,
  });

  operatorCommand(group, {
    usage: "transfer <domain> <email>",
    description: "give a store to a new owner; the old one stays on as an admin",
    asks: true,
    input: z.object({ domain, email }),
    async run({ input, database, confirm }) {
      const store = await findStore(database, input.domain);
      await confirm(`Transfer ${store.domain} from ${store.owner_email ?? "nobody"} to ${input.email}?`);
      await database.execute("select internal.transfer_store($1, $2)", [store.store_id, input.email]);
      return { store: await findStore(database, store.shopify_domain) };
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
}

function showStore({ store }: { store: Store }): string {
  const state = store.needs_reconnect ? "needs reconnecting" : "connected";
  const facts = table([
    ["Domain", store.domain],
    ["Name", store.name],
    ["Shop", store.shopify_domain],
    ["All domains", store.domains.join(", ")],
    ["Owner", store.owner_email],
    ["Licence", store.license && describeLicense(store.license)],
    ["Shopify", store.connected ? state : "disconnected"],
    ["Token", store.token_kind],
    ["Scopes", store.scopes?.join(", ")],
    ["Last validated", store.last_validated_at],
  ]);
  const members = store.members.map((member) => [member.email, member.role, member.status]);
  return members.length > 0 ? `${facts}\n\n${table([["Member", "Role", "Status"], ...members])}` : facts;
}
