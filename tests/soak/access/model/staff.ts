import { awaitsGrant, grant, hearAbout } from "./connection.ts";
import { isFree, take } from "./ownership.ts";
import { roleOn } from "./roles.ts";
import { personAt, personFor, type Ruling, type Shop, type Staff, type World } from "./world.ts";

/** Staff are the person as whom they last got in, while that person has a role. Otherwise, whoever has their address. */
export function personOfStaff(world: World, shop: Shop, { remembered, match }: Staff) {
  if (!remembered) return undefined;
  return roleOn(shop.store, match?.person) ? match.person : personAt(world, remembered.address);
}

export function isOfferedTakeOver(world: World, shop: Shop, staff: Staff) {
  const { owner, isHeld } = shop.store;
  const { address, isAccountOwner } = staff.remembered;
  return isAccountOwner && Boolean(isHeld || owner?.address !== address || owner !== personOfStaff(world, shop, staff));
}

export const runsOnPastedToken = ({ store }: Shop) => store.connection === "connected" && store.isPasted;

export const takesAtNextCall = (shop: Shop, staff: Staff) => staff.remembered?.isAccountOwner && isFree(shop);

/** What any call with an ID token does, before it is allowed or refused. A banned caller's does nothing. */
export function staffCall(world: World, shop: Shop, staff: Staff, asksAfresh = !staff.remembered) {
  const known = asksAfresh ? afterAskingShopify(staff) : staff;
  const personNow = () => personOfStaff(world, shop, known);
  if (personNow()?.isBanned) return false;
  Object.assign(staff, known);
  const { address, isAccountOwner } = staff.remembered;
  shop.addressesGiven.add(address);
  for (const { id, remembered } of shop.staff) {
    if (asksAfresh && isAccountOwner && remembered && id !== staff.id) remembered.isAccountOwner = false;
  }
  if (takesAtNextCall(shop, staff)) takeAsAccountOwner(world, shop, staff);
  const person = personNow();
  if (roleOn(shop.store, person) && staff.match?.person !== person) staff.match = { person, address };
  return true;
}

function afterAskingShopify(staff: Staff): Staff {
  const { address, isAccountOwner, match } = staff;
  const isSold = isAccountOwner && match?.address !== address;
  return { ...staff, remembered: { address, isAccountOwner }, match: isSold ? undefined : match };
}

function takeAsAccountOwner(world: World, shop: Shop, staff: Staff, keepsTeam?: boolean) {
  const { address } = staff.remembered;
  const person = personFor(world, address);
  take(world, shop.store, person, keepsTeam);
  staff.match = { person, address };
  shop.store.settledAddress = address;
}

export function openApp(world: World, shop: Shop, staff: Staff): Ruling {
  shop.isInstalled = true;
  if (!staffCall(world, shop, staff)) return false;
  if (shop.store?.connection === "connected") hearAbout(world, shop);
  else if (awaitsGrant(shop) || roleOn(shop.store, personOfStaff(world, shop, staff)) === "owner") grant(world, shop);
  if (!staffCall(world, shop, staff)) return false;
  return (firstKey) => firstKey && shop.store.keys.set(firstKey, { role: "admin", maker: shop.store.owner });
}

export function takeOver(world: World, shop: Shop, staff: Staff, keepsTeam: boolean): Ruling {
  if (!shop.isInstalled) return false;
  if (!staffCall(world, shop, staff, true) || !staff.isAccountOwner) return false;
  const heir = personAt(world, staff.address);
  if (heir?.isBanned) return false;
  return () => {
    const isSellersToken = runsOnPastedToken(shop) && !(heir && heir === shop.store.owner);
    takeAsAccountOwner(world, shop, staff, keepsTeam);
    if (isSellersToken) grant(world, shop);
  };
}
