import { expect, test } from "vitest";
import { parseEnvFile } from "../../cli/target/env-file.ts";

const TEXT = "# Settings\nA=one\n\nMAIL_FROM=Café <a@b.example>\n";
const parse = (content: string | Buffer) => parseEnvFile(Buffer.from(content), ".env");

test.each([
  ["a byte-order mark", `\ufeff${TEXT}`],
  ["UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["big-endian UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16()],
  ["UTF-16 with no mark", Buffer.from(TEXT, "utf16le")],
  ["a Windows-1252 comment", Buffer.concat([Buffer.from("# Réglages\n", "latin1"), Buffer.from(TEXT)])],
  ["CRLF", TEXT.replaceAll("\n", "\r\n")],
  ["CR", TEXT.replaceAll("\n", "\r")],
  ["no last newline", TEXT.trim()],
  ["an end-of-file mark", `${TEXT}\u001a`],
])("a file saved with %s", (_name, content) => {
  expect(parse(content)).toEqual({ A: "one", MAIL_FROM: "Café <a@b.example>" });
});

test.each([
  ["export A=one", "one"],
  ["\t A \u00a0=  one \u200b ", "one"],
  ['A="one two" # why', "one two"],
  ["A='one # two'", "one # two"],
  ["A=“one”", "one"],
  ["A=one # why", "one"],
  ["A= # none yet", ""],
  ["A=p#a$s=s\\n==", "p#a$s=s\\n=="],
  ['A={"default":"key"}', '{"default":"key"}'],
  ['A="{"default":"key"}"', '{"default":"key"}'],
  ['A="{\\"default\\":\\"key\\"}"', '{"default":"key"}'],
  ["A=\nA=one\nA=one", "one"],
])("%j", (text, value) => {
  expect(parse(text)).toEqual({ A: value });
});

test.each([
  ["A=1\nhunter2", ".env, line 2: expected NAME=value."],
  ['A="hunter2', ".env, line 1: the quotes around A must close at the line's end."],
  [Buffer.from("A=hunté2", "latin1"), ".env, line 1: A is not valid UTF-8. Save the file as UTF-8."],
  ["A=hunter2\r\nA=other", ".env, line 2: A already has another value."],
])("%j is refused by its line, and not quoted", (text, message) => {
  expect(() => parse(text)).toThrow(expect.objectContaining({ message }));
});
