import { ENVIRONMENT_ELEMENT_ID, type PageEnvironment } from "../../hosting/environment.ts";

const json = document.getElementById(ENVIRONMENT_ELEMENT_ID)?.textContent;
if (!json) throw new Error("The page has no settings. Serve it through withEnvironment().");

export const environment: PageEnvironment = JSON.parse(json);
