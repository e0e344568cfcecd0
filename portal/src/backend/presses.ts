// One idempotency key for each press of a button.
import { takesKey } from "../../../client/functions.ts";
import { type Answer, api, type Body, type FunctionName, KustomizerError } from "./api.ts";

/** The tab's last press, until it is settled. It outlives its dialog, which may be closed and opened again. */
let unsettled: { request: string; idempotency_key: string } | undefined;

/** Sends a change. The very same one, straight after a press that is not settled, is that press again. */
export async function press<Name extends FunctionName>(name: Name, body: Body<Name>): Promise<Answer<Name>> {
  const request = JSON.stringify([name, body]);
  const own = unsettled?.request === request ? unsettled : { request, idempotency_key: crypto.randomUUID() };
  const settle = (): void => {
    if (unsettled === own) unsettled = undefined;
  };
  unsettled = own;
  try {
    const answer = await api.call(name, takesKey(name) ? { idempotency_key: own.idempotency_key, ...body } : body);
    settle();
    return answer;
  } catch (error) {
    if (showsPageOutdated(error)) settle();
    throw error;
  }
}

/** Whether the server has looked at what the request is about, and found it gone or changed. */
export function showsPageOutdated(error: unknown): boolean {
  return error instanceof KustomizerError && [404, 409, 410].includes(error.status ?? 0);
}
