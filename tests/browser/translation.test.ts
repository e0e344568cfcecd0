import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import fc from "fast-check";
import { expect, test } from "vitest";
import { openPage } from "../support/browser.ts";

const part = fc.option(fc.record({ words: fc.constantFrom("a ", "b ", "c "), isBold: fc.boolean() }), { freq: 4 });
const step = fc.record({
  parts: fc.array(part, { maxLength: 5 }),
  translation: fc.constantFrom("none", "font", "text", "joined"),
});

test("whatever React changes in a translated sentence, the page shows just what it rendered", async () => {
  const entry = fileURLToPath(new URL("fixtures/translated-sentence.tsx", import.meta.url));
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    jsx: "automatic",
  });
  const page = await openPage("about:blank");
  await page.addScriptTag({ content: outputFiles[0].text });

  const stories = fc.sample(fc.array(step, { minLength: 2, maxLength: 8 }), { seed: 21, numRuns: 1000 });
  const shown = await page.evaluate(async (all) => {
    const results = [];
    for (const steps of all) results.push(await window.play(steps));
    return results;
  }, stories);
  for (const [index, steps] of stories.entries()) {
    const rendered = steps.map(({ parts }) => parts.map((each) => each?.words ?? "").join(""));
    expect(shown[index], JSON.stringify(steps)).toEqual(rendered);
  }
});
