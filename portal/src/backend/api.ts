import { createClient } from "../../../client/index.ts";
import { accessToken } from "./auth.ts";
import { environment } from "./environment.ts";

export { type Answer, type Body, type FunctionName, KustomizerError } from "../../../client/index.ts";

/** Calls the functions as the signed-in user. Components use it through `queries.ts`. */
export const api = createClient({ url: environment.supabaseUrl, credential: { userToken: accessToken } });
