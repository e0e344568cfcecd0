import { createContext } from "react";

/** Tells one person from the next who uses this tab, so that they do not get each other's drafts. */
export const Viewer = createContext("");
