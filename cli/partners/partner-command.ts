import type { Command } from "commander";
import { z } from "zod";
import { partnerId } from "../../supabase/functions/_shared/api/partners.ts";
import { connectionIds, deliverSoon } from "../../supabase/functions/_shared/partners/deliver-soon.ts";
import { newPartnerSecret, sealSecret } from "../../supabase/functions/_shared/partners/secrets.ts";
import { sha256Hex } from "../../supabase/functions/_shared/platform/crypto/digest.ts";
import { Budget } from "../../supabase/functions/_shared/platform/runtime/budget.ts";
import { UsageError } from "../errors.ts";
import { operatorCommand } from "../operator-command.ts";
import { described, showPartner, showPartners, showSecret } from "./description.ts";
import { authMode, PARTNER_OPTIONS, partnerColumns, partnerFields } from "./fields.ts";

const DEFAULTS = { connect: "nonce", permission: "READ_ONLY", pathPrefix: "/kustomizer" } as const;

const named = z.object({ id: partnerId });

/** `maintenance` tells the stores that are left. */
const TELL_FOR_MS = 20_000;

export function registerPartner(program: Command): void {
  const group = program.command("partner").description("onboard and manage the apps that merchants can connect");

  operatorCommand(group, {
    usage: "add",
    description: "onboard a partner, and print its secret once; needs --id, --name, --base-url and --email",
    options: {
      "--id <id>": "its name in URLs, such as search-app; it cannot be changed",
      "--auth <mode>": "secret (the default) or hmac",
      ...PARTNER_OPTIONS,
    },
    input: partnerFields.extend({ id: partnerId, auth: authMode.default("secret") }),
    async run({ input, database }) {
      const secret = newPartnerSecret();
      const signs = input.auth === "hmac";
      const columns = {
        ...(await partnerColumns({ ...DEFAULTS, ...input })),
        slug: input.id,
        auth_mode: input.auth,
        secret_hash: signs ? null : sha256Hex(secret),
      };
      await database.execute("select internal.add_partner($1, $2)", [columns, signs ? await sealSecret(secret) : null]);
      return { partner_id: input.id, secret };
    },
    show: showSecret,
  });

  operatorCommand(group, {
    usage: "list",
    description: "list the partners, with their connected stores and failing deliveries",
    input: z.object({}),
    run: async ({ database }) => ({
      partners: await database.value(z.array(described), "select internal.list_partners()"),
    }),
    show: showPartners,
  });

  operatorCommand(group, {
    usage: "update <id>",
    description: "change the settings that are given, and keep the others",
    options: PARTNER_OPTIONS,
    input: partnerFields.partial().extend(named.shape),
    async run({ input, database }) {
      const changes = await partnerColumns(input);
      if (JSON.stringify(changes) === "{}") throw new UsageError("Give a setting to change. --help lists them.");
      return {
        partner: await database.value(described, "select internal.update_partner($1, $2)", [input.id, changes]),
      };
    },
    show: showPartner,
  });

  operatorCommand(group, {
    usage: "rotate <id>",
    description: "replace the secret at once, and print the new one; stores stay connected",
    options: { "--auth <mode>": "change to secret or hmac as well" },
    asks: true,
    input: named.extend({ auth: authMode.optional() }),
    async run({ input, database, confirm }) {
      await confirm(`Replace the secret of ${input.id}? Its calls fail until it uses the new one.`);
      const secret = newPartnerSecret();
      const values = [input.id, sha256Hex(secret), await sealSecret(secret), input.auth];
      await database.execute("select internal.rotate_partner_secret($1, $2, $3, $4)", values);
      return { partner_id: input.id, secret };
    },
    show: showSecret,
  });

  operatorCommand(group, {
    usage: "deactivate <id>",
    description: "refuse the partner's calls, and end all its connections and tokens at once",
    asks: true,
    input: named,
    async run({ input, database, confirm }) {
      await confirm(`Deactivate ${input.id}? Every store is disconnected from it.`);
      const partner = await database.value(described, "select internal.set_partner_active($1, false)", [input.id]);
      const toTell = database.value(connectionIds, "select internal.connections_to_tell($1)", [input.id]);
      await deliverSoon(toTell, new Budget(Number.POSITIVE_INFINITY, TELL_FOR_MS));
      return { partner };
    },
    show: showPartner,
  });

  operatorCommand(group, {
    usage: "reactivate <id>",
    description: "offer a deactivated partner again; each store must connect afresh",
    input: named,
    run: async ({ input, database }) => ({
      partner: await database.value(described, "select internal.set_partner_active($1, true)", [input.id]),
    }),
    show: showPartner,
  });
}
