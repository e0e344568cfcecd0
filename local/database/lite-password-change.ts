import type pg from "pg";

/** With a new password, hosted Auth ends the account's mailed links and its other sessions. Lite ends only a reset link. */
export async function endWhatAPasswordEnds(
  app: { fetch(request: Request): Promise<Response> },
  pool: pg.Pool,
  { url, headers }: Request,
  userId: unknown,
): Promise<void> {
  await pool.query(
    `update auth.users set confirmation_token = null, confirmation_sent_at = null, email_change_token_current = null,
       email_change_token_new = null, email_change_sent_at = null, reauthentication_token = null
     where id = $1`,
    [userId],
  );
  await app.fetch(new Request(new URL("logout?scope=others", url), { method: "POST", headers }));
}
