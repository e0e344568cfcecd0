import { simpleParser } from "mailparser";

/** An HTML mail as plain text, with each link's address after its words. */
export async function textOf(html: string): Promise<string> {
  return (await simpleParser(`Content-Type: text/html; charset=utf-8\r\n\r\n${html}`)).text ?? "";
}
