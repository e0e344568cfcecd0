let aheadMs = 0;

/** Sets the clock by an answer's Date header, which counts whole seconds. */
export function setClockBy(response: Response): void {
  const answeredAt = Date.parse(response.headers.get("date") ?? "");
  if (answeredAt) aheadMs = answeredAt - Date.now();
}

/** In place of `Date.now()` wherever a server's time is compared, since a browser's clock may be far out. */
export function serverNow(): number {
  return Date.now() + aheadMs;
}
