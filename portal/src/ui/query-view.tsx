import type { UseQueryResult } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { KustomizerError } from "../../../client/index.ts";
import { ErrorNotice } from "./error-notice.tsx";
import { Loading } from "./loading.tsx";

interface QueryViewProps<Data> {
  query: Pick<UseQueryResult<Data>, "data" | "error" | "isFetching"> & { refetch(): unknown };
  children(data: Data): ReactNode;
}

/** A query's loading state, its error with a way to retry, or its data. Data outlasts an outage, but not lost access. */
export function QueryView<Data>({ query, children }: QueryViewProps<Data>): ReactNode {
  const { data, error } = query;
  const isRefused = error instanceof KustomizerError && (error.status === 403 || error.status === 404);
  if (data === undefined && !error) return <Loading />;
  return (
    <>
      <ErrorNotice error={error} onRetry={query.refetch} retrying={query.isFetching} />
      {data !== undefined && !isRefused && children(data)}
    </>
  );
}
