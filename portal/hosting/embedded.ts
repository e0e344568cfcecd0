/** The embedded page is made for each request, so its script has a fixed name. What that imports is hashed as usual. */
export const EMBEDDED_SCRIPT = "embedded.js";
