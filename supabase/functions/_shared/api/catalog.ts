// Every function's definition, for the OpenAPI document and the client. A function imports its own subject alone.
export { accountDelete, accountGet, accountRename } from "./accounts.ts";
export { apiKeyCreate, apiKeyList, apiKeyRename, apiKeyRevoke } from "./api-keys.ts";
export {
  definitionList,
  kustomizerAuth,
  metaobjectDelete,
  metaobjectGet,
  metaobjectList,
  metaobjectUpsert,
} from "./content/entries.ts";
export { historyGet, historyList, historyRestore } from "./content/history.ts";
export { creditsGet, creditsSpend } from "./credits.ts";
export { emailChangeCancel } from "./email-change.ts";
export { credentialsUpsert, oauthFinalize, storeClaim, storeClaimGet } from "./installs/connect.ts";
export { shopifySession, staffIdentify, storeTakeOver } from "./installs/embedded.ts";
export { appUninstalled, shopifyWebhooks } from "./installs/webhooks.ts";
export { syncFromLegacy } from "./legacy.ts";
export { health, maintenance } from "./maintenance.ts";
export { storePartnerDecide, storePartnerList } from "./partners.ts";
export {
  connectionsGet,
  storeActivityList,
  storeDisconnect,
  storeDomainAdd,
  storeDomainRemove,
  storeGet,
  storeRename,
} from "./stores.ts";
export { accessChangeGet } from "./teams/access-changes.ts";
export {
  invitationAccept,
  invitationDecline,
  invitationGet,
  invitationList,
  inviteOrganizationUser,
  inviteStoreUser,
  removeOrganizationUser,
  removeStoreUser,
  teamList,
  teamOwnershipTransfer,
  teamRoleSet,
} from "./teams/members.ts";
export {
  organizationCreate,
  organizationDelete,
  organizationGet,
  organizationList,
  organizationRename,
  organizationStoreAdd,
  organizationStoreList,
  organizationStoreRemove,
} from "./teams/organizations.ts";
