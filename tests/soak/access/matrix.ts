import { decodeJwt } from "jose";
import { sha256Hex } from "../../../supabase/functions/_shared/platform/crypto/digest.ts";
import type { PrivateStack } from "../../support/private-stack.ts";
import { type Credential, TELLING_REFUSALS, type Verdict } from "./model/verdicts.ts";

/** Each ends by raising, which undoes its own call: asking must not match staff, take a store or leave a role set. */
export const MATRIX_FUNCTIONS = `
  create schema if not exists soak;

  create or replace function soak.open_store(caller jsonb, name text, role public.member_role) returns jsonb
  language plpgsql as $$
  declare
    answer jsonb;
  begin
    answer := public.open_store(caller || '{"rate_limit": 1000000}', array[name], role, true);
    raise sqlstate 'UNDO0';
  exception
    when sqlstate 'UNDO0' then return answer;
    when sqlstate 'PT400' then return jsonb_build_object('refusal', sqlerrm::jsonb);
  end $$;

  create or replace function soak.verdict(caller jsonb, name text) returns jsonb
  language plpgsql as $$
  declare
    answer jsonb := soak.open_store(caller, name, 'admin');
    writes boolean := answer #>> '{refusal,reason}' is distinct from 'INSUFFICIENT_PERMISSIONS';
  begin
    if not writes then answer := soak.open_store(caller, name, 'reader'); end if;
    return jsonb_build_object(
      'reason', answer #>> '{refusal,reason}',
      'role', answer #>> '{data,role}',
      'writes', writes,
      'shop', (select shopify_domain from public.stores where id = (answer #>> '{data,id}')::uuid),
      'isConnected', answer #>> '{data,credentials}' is not null);
  end $$;

  create or replace function soak.visible_rows(claims jsonb) returns text[]
  language plpgsql as $$
  declare
    names text[];
  begin
    perform set_config('request.jwt.claims', claims::text, true), set_config('role', 'authenticated', true);
    names := array(select shopify_domain from public.stores union all select slug from public.organizations);
    raise sqlstate 'UNDO0';
  exception when sqlstate 'UNDO0' then return names;
  end $$;`;

export function refusalFor(reason: string): Verdict {
  return { refusal: TELLING_REFUSALS.includes(reason) ? reason : "nothing" };
}

/** Every credential with every name, through the SQL function that the editor's functions call. */
export async function askDatabase(sql: PrivateStack["sql"], credentials: Credential[], names: string[]) {
  const callers = credentials.map((each) => ({
    identity: identityOf(each),
    claims: each.kind === "session" ? decodeJwt(each.token) : undefined,
  }));
  const rows = await sql`
    select array(select soak.verdict(caller -> 'identity', name) from unnest(${names}::text[]) as name) as answers,
      case when caller ? 'claims' then soak.visible_rows(caller -> 'claims') end as visible
    from jsonb_array_elements(${JSON.stringify(callers)}::jsonb) as caller`;
  return rows.map(({ answers, visible }) => ({
    visible: visible as string[] | null,
    verdicts: answers.map(({ reason, role, writes, shop, isConnected }): Verdict => {
      return reason ? refusalFor(reason) : { role: provenRole(role, writes), shop, isConnected };
    }) as Verdict[],
  }));
}

/** Whether a write is let through counts for more than the role that is reported. */
export function provenRole(reported: Verdict["role"], writes: boolean) {
  if (!writes) return "reader";
  return reported === "owner" ? "owner" : "admin";
}

function identityOf(credential: Credential) {
  switch (credential.kind) {
    case "session": {
      const { sub, session_id } = decodeJwt(credential.token);
      return { kind: "user", user_id: sub, session_id };
    }
    case "service key":
      return { kind: "service", email: credential.address };
    case "staff":
      return { kind: "staff", shopify_domain: credential.shop.name, staff_id: String(credential.staff.id) };
    case "key":
      return { kind: "api_key", hash: sha256Hex(credential.text) };
    case "partner token":
      return { kind: "partner", hash: sha256Hex(credential.text) };
  }
}
