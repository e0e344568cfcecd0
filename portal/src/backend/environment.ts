import { ENVIRONMENT_ELEMENT_ID, type PortalEnvironment } from "../../hosting/environment.ts";

const json = document.getElementById(ENVIRONMENT_ELEMENT_ID)?.textContent;
if (!json) throw new Error("The page has no settings. Serve index.html through withEnvironment().");

export const environment: PortalEnvironment = JSON.parse(json);
