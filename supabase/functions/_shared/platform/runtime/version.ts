/** The same as in package.json, which is not deployed with the functions. A test holds the two together. */
export const VERSION = "0.1.0";
