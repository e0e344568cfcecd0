import { expect, test } from "vitest";
import { suggestSlug } from "../../portal/src/teams/organizations/suggest-slug.ts";

test.each([
  ["Größen", "grossen"],
  ["GRÖẞEN", "grossen"],
  ["Smørrebrød & Æbler", "smorrebrod-aebler"],
  ["Œuvres", "oeuvres"],
  ["Łódź", "lodz"],
  ["Þórður", "thordur"],
  ["Đà Nẵng", "da-nang"],
  ["İndirim ışık", "indirim-isik"],
  ["Ħamrun", "hamrun"],
  ["Col·lecció", "colleccio"],
  ["Hawaiʻi", "hawaii"],
  ["Som\u00admer", "sommer"],
  ["Åsa's Café & Co", "asas-cafe-co"],
  ["夏", ""],
])("%s suggests %s", (name, slug) => {
  expect(suggestSlug(name)).toBe(slug);
});
