import { expect, test } from "vitest";
import { addressProblem, urlProblem } from "../../supabase/functions/_shared/partners/address.ts";

// Nothing here is looked up or called: the resolver is the test's own.
const NOT_PUBLIC = "is not on the public internet";
const PUBLIC = ["93.184.216.34", "172.32.0.1", "100.128.0.1", "2606:2800:220:1::1"];
const LOOPBACK = ["127.0.0.1", "127.8.9.10", "::1"];
const PRIVATE = `0.0.0.0 0.1.2.3 10.0.0.1 100.64.0.1 169.254.1.1 172.16.0.1 172.31.255.255 192.0.0.8 192.0.2.1
  192.88.99.1 192.168.1.1 198.18.0.1 198.51.100.1 203.0.113.1 224.0.0.1 240.0.0.1 255.255.255.255
  :: fc00::1 fd12::1 fe80::1 fec0::1 ff02::1 100::1 2001:db8::1 3fff::1 2001:2::1
  ::ffff:127.0.0.1 ::ffff:10.0.0.1 ::ffff:93.184.216.34 ::10.0.0.1 ::ffff:0:10.0.0.1
  64:ff9b::10.0.0.1 64:ff9b:1::a00:1 2002:a00:1:: 2001:0:a00:1::1`.split(/\s+/);

const literal = (address: string) => new URL(`https://${address.includes(":") ? `[${address}]` : address}/x`);
const resolvingTo = (addresses: string[], allowLoopback = false, url = "https://api.partner.example") =>
  addressProblem(new URL(url), allowLoopback, async () => addresses);

test.for(PUBLIC)("%s is public", async (address) => {
  expect(urlProblem(literal(address), false)).toBeUndefined();
  expect(await resolvingTo([address])).toBeUndefined();
});

test.for(PRIVATE)("%s is refused, written out or among a name's addresses, even locally", async (address) => {
  for (const allowLoopback of [false, true]) {
    expect(urlProblem(literal(address), allowLoopback)).toBe(NOT_PUBLIC);
    expect(await resolvingTo([...PUBLIC, address], allowLoopback)).toBe(NOT_PUBLIC);
  }
});

test.for([...LOOPBACK, "127.1", "2130706433", "0x7f.0.0.1", "0177.0.0.1", "①②⑦.0.0.1", "localhost", "LOCALHOST."])(
  "%s needs the setting",
  (host) => {
    expect(urlProblem(literal(host), false)).toBe(NOT_PUBLIC);
    expect(urlProblem(literal(host), true)).toBeUndefined();
  },
);

test("a public name may not lead to loopback, nor localhost away from it", async () => {
  for (const address of LOOPBACK) expect(await resolvingTo([address], true)).toBe(NOT_PUBLIC);
  expect(await resolvingTo(LOOPBACK, true, "http://localhost")).toBeUndefined();
  expect(await resolvingTo(PUBLIC, true, "http://localhost")).toBe(NOT_PUBLIC);
});

test("a name with no usable address is refused", async () => {
  const failing = () => Promise.reject(new Error("ENOTFOUND"));
  expect(await addressProblem(new URL("https://a.example"), false, failing)).toBe("has a name that does not resolve");
  expect(await resolvingTo([])).toBe("has a name that does not resolve");
  expect(await resolvingTo(["nonsense"])).toBe(NOT_PUBLIC);
});

test.for([
  ["http://api.partner.example", "must start with https://"],
  ["ftp://127.0.0.1", "must start with https://"],
  ["https://user:password@api.partner.example", "must not hold a user name or a password"],
  ["https://intranet", NOT_PUBLIC],
  ["https://app.localhost", NOT_PUBLIC],
  ["https://printer.local.", NOT_PUBLIC],
  ["https://db.internal", NOT_PUBLIC],
])("%s is refused", ([url, problem]) => {
  expect(urlProblem(new URL(url), true)).toBe(problem);
});
