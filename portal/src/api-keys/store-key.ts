import type { Answer } from "../backend/api.ts";

export type StoreKey = Answer<"store_api_key_list">["keys"][number];

export const ACCESS_LABELS: Record<StoreKey["access"], string> = {
  read_only: "Read only",
  read_write: "Read and write",
};
