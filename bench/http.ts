import { Agent, request } from "node:http";

// node:http rather than fetch, which would take several times as much of the CPU that is being measured.
const agent = new Agent({ keepAlive: true });

/** Resolves to the answer's text, and throws unless it is a 200. */
export function post(url: string, headers: Record<string, string>, body: object | string): Promise<string> {
  return new Promise((resolve, reject) => {
    const options = { method: "POST", agent, headers: { "content-type": "application/json", ...headers } };
    request(url, options, (response) => {
      let text = "";
      response.setEncoding("utf8").on("data", (chunk) => {
        text += chunk;
      });
      response.on("error", reject).on("end", () => {
        if (response.statusCode === 200) resolve(text);
        else reject(new Error(`${url} answered ${response.statusCode}: ${text.slice(0, 300)}`));
      });
    })
      .on("error", reject)
      .end(typeof body === "string" ? body : JSON.stringify(body));
  });
}
