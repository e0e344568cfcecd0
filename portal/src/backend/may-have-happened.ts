export { mayHaveHappened } from "../../../client/error.ts";
