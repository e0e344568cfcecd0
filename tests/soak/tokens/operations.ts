import type { Fleet } from "../fleet.ts";
import type { Merchant } from "./merchant.ts";

/** `roll` is a seeded whole number, for an operation's own choices. */
type Operation = (merchant: Merchant, roll: number, fleet: Fleet) => Promise<unknown>;
type Weighted = Record<string, [weight: number, Operation]>;

const either = <T>(roll: number, ...choices: T[]) => choices[roll % choices.length];
const step = (roll: number) => either(roll, "before", "after") as "before" | "after";
const crowd = (merchant: Merchant, size: number) => Promise.all(Array.from({ length: size }, () => merchant.use()));

export const OPERATIONS: Weighted = {
  use: [140, (merchant) => merchant.use()],
  install: [130, (merchant) => merchant.install()],
  "install twice at once": [25, (merchant) => merchant.installTwice()],
  sync: [70, (merchant) => merchant.sync()],
  "expire unannounced": [70, (merchant) => merchant.expire().then(() => merchant.use())],
  "expire under a crowd": [
    60,
    async (merchant, roll) => {
      await merchant.expire();
      await merchant.age("access_expires_at = now()");
      await crowd(merchant, 2 + (roll % 3));
    },
  ],
  "near expiry": [
    50,
    async (merchant) => {
      await merchant.age("issued_at = now() - interval '1 hour', access_expires_at = now() + interval '1 minute'");
      await crowd(merchant, 2);
    },
  ],
  "lie idle": [
    30,
    (merchant, roll) =>
      roll % 2
        ? merchant.age("refresh_expires_at = now() + interval '1 day'")
        : merchant.age("last_validated_at = now() - interval '2 days'", "true"),
  ],
  maintenance: [25, (_merchant, _roll, fleet) => fleet.maintain()],
  "lose one answer": [50, (merchant) => merchant.renewUnder({ kind: "lost-answer" })],
  "lose every answer": [30, (merchant) => merchant.renewUnder({ kind: "lost-answer", times: "until-cleared" })],
  outage: [15, (merchant, roll) => merchant.renewUnder({ kind: either(roll, "gateway-error", "drop"), times: 4 })],
  uninstall: [35, (merchant) => merchant.uninstall().then(() => merchant.deliver())],
  "uninstall unannounced": [35, (merchant) => merchant.uninstall()],
  "late or repeated webhook": [90, (merchant, roll) => merchant.deliver(roll % merchant.webhooks.length)],
  redact: [25, (merchant) => merchant.redact()],
  "uninstall during a renewal": [
    25,
    (merchant, roll) => merchant.duringRenewal(step(roll), () => merchant.uninstall().then(() => merchant.deliver())),
  ],
  "reinstall during a renewal": [40, (merchant, roll) => merchant.duringRenewal(step(roll), () => merchant.install())],
};

/** These strike every shop at once, so a run spaces them evenly. */
export const DISTURBANCES = {
  "rotate the key": (_merchant, _roll, fleet) => fleet.rotate(),
  "kill the functions": (merchant, roll, fleet) => merchant.duringRenewal(step(roll), () => fleet.kill()),
  "restart Postgres": (merchant, roll, fleet) => merchant.duringRenewal(step(roll), () => fleet.restartPostgres()),
} satisfies Record<string, Operation>;
