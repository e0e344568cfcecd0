// Every function's definition, for the OpenAPI document and the client. A function imports its own subject alone.
export { kustomizerAuth, metaobjectGet, metaobjectUpsert } from "./editor.ts";
export { credentialsUpsert, oauthFinalize, storeClaim, storeClaimGet } from "./install.ts";
export { syncFromLegacy } from "./legacy.ts";
export { health, maintenance } from "./operations.ts";
export { connectionsGet, storeActivityList, storeDisconnect, storeGet, storeRename } from "./stores.ts";
export { appUninstalled, shopifyWebhooks } from "./webhooks.ts";
