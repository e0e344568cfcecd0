export interface RateWindow {
  limit: number;
  remaining: number;
  /** Seconds since 1970. */
  reset: number;
}

/** What a request learns on its way, for its log line and the headers of its answer. */
export interface Trace {
  readonly requestId: string;
  store?: string | undefined;
  rate?: RateWindow | undefined;
}
