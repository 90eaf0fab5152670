// What only Playwright can show. The rest is in tests/conformance.
const { installed, Project, versionOf, when } = require("../support/project");
const { onPlaywright, watched } = require("../support/runners");
const { useSite } = require("../support/site");
const { summaryOf } = require("../support/summaries");

const PAGES = {
  "/": `<h1>quiet</h1>`,
  "/script": `<script src="/app.js"></script>`,
  "/app.js": `console.log("starting");\nconsole.warn("%s has %d items%c", "cart", 3, "color: red");`,
  "/vendor": `<script src="/vendor/ads.js"></script>`,
  "/vendor/ads.js": `console.error("no slot"); throw new Error("no ads");`,
  "/frame": `<iframe src="/script"></iframe>`,
  "/throws": `<script>\nnull.x</script>`,
  "/rejects": `<script>Promise.reject(new Error("refused"))</script>`,
  "/worker.js": `console.error("in a worker"); postMessage(1);`,
  "/image": `<img src="/missing.png">`,
};

const site = useSite(PAGES);

const HEAD = () =>
  `const { expect, test } = require("mock-console-kit/playwright"); test.use({ baseURL: "${site.origin}" });`;
const SUITE = `
  test("ok: has no favicon", async ({ page }) => { await page.goto("/"); await sleep(300); });
  test("ok: has a vendor", async ({ page }) => { await page.goto("/vendor"); });
  test("ok: uses no page", () => {});
  test("ok: waits for a call", async ({ page, pageConsole }) => {
    await page.evaluate(() => void setTimeout(() => console.error("later"), 300));
    await expect(pageConsole).not.toHaveErroredMatching("later");
    await expect(pageConsole).toHaveErroredMatching("later");
  });
  test("ok: asserts a throw, and the order", async ({ page, pageConsole }) => {
    await page.goto("/script");
    await page.goto("/throws");
    await expect(pageConsole).toHaveLoggedInOrder(["cart has 3 items", { level: "pageError", message: "TypeError" }]);
  });
  test("waits in vain", async ({ pageConsole }) => { await expect.configure({ timeout: 200 })(pageConsole).toHaveWarnedMatching("never"); });
  test("script", async ({ page }) => { await page.goto("/script"); });
  test("frame", async ({ page }) => { await page.goto("/frame"); });
  test("popup", async ({ page }) => {
    await page.goto("/");
    const [popup] = await Promise.all([page.waitForEvent("popup"), page.evaluate(() => void open("/script"))]);
    await popup.waitForLoadState();
  });
  test("worker", async ({ page }) => {
    await page.goto("/");
    await page.evaluate(() => new Promise((done) => { new Worker("/worker.js").onmessage = () => done(); }));
    await sleep(200);
  });
  test("own context", async ({ browser }) => { const page = await browser.newPage(); await page.goto("/script"); await page.close(); });
  test("throw", async ({ page }) => { await page.goto("/throws"); });
  test("rejection", async ({ page }) => { await page.goto("/rejects"); await sleep(200); });
  test.describe(() => {
    test.use({ watchConsole: { rules: [{ match: { from: "/missing.png" } }] } });
    test("ok: has a rule on a request", async ({ page }) => { await page.goto("/image"); });
  });
  test("image", async ({ page }) => { await page.goto("/image"); });
  test.fail("expected to fail", async ({ page }) => { await page.goto("/script"); throw new Error("x"); });
  test.fail("ok: expected to fail", () => { throw new Error("x"); });
  test.describe(() => {
    test.describe.configure({ retries: 1 });
    test("ok: is retried", async ({ page }, { retry }) => { await page.goto(retry ? "/" : "/script"); });
  });
  test.describe(() => {
    test.use({ watchConsole: { failOn: ["error"] } });
    test("ok: has its own options", async ({ page }) => { await page.goto("/script"); });
  });
  const pw = require("@playwright/test");
  const merged = pw.mergeTests(pw.test.extend({ own: 1 }), test);
  const both = pw.mergeExpects(pw.expect.extend({ toBeOne: (n) => ({ pass: n === 1, message: () => "" }) }), expect);
  merged("ok: is merged", async ({ page, own, pageConsole }) => {
    await page.goto("/script");
    both(own).toBeOne();
    await both(pageConsole).toHaveWarnedMatching("cart");
  });
  merged("merged", async ({ page }) => { await page.goto("/script"); });`;

when(onPlaywright.version)("on Playwright", () => {
  let run;
  beforeAll(async () => {
    const options = `{ rules: [{ match: { from: "/vendor/" } }] }`;
    run = await watched(onPlaywright, { "a.test.js": `${HEAD()} ${SUITE}` }, { options });
  });

  test("what is harmless, excused or asserted passes", () => {
    const harmless = run.tests.filter(({ title }) => title.startsWith("ok: "));
    expect(harmless.filter(({ status }) => status !== "passed")).toEqual([]);
    expect(harmless).toHaveLength(10);
  });

  test.each([
    ...["frame", "popup", "own context", "merged", "expected to fail"].map((title) => [
      title,
      "warn  cart has 3 items\n",
    ]),
    ["worker", "error  in a worker"],
    ["throw", "pageError  TypeError: Cannot read properties of null"],
    ["rejection", "pageError  Error: refused"],
    ["image", "/missing.png"],
    ["waits in vain", 'Expected a console.warn call matching:\n  "never"'],
  ])("%s fails", (title, text) =>
    expect(run.test(title)).toMatchObject({
      status: "failed",
      message: expect.stringContaining(text),
    }),
  );

  test("a long call is wrapped to the width of the HTML report", () =>
    expect(run.test("image").message).toMatch(/\(Not Found\)\n {9}↪ http:\S+\/missing\.png\n/));

  test("a failed request has no place, and no address is opened as a file", () => {
    expect(run.test("image").message).toContain(`logged on page ${site.origin}/image\n`);
    expect(run.output).not.toMatch(/ENOENT|^ {8}at \S*http:/m);
  });

  test("so is advice, but never inside its code", () =>
    expect(run.test("image").message).toMatch(/watch:\n {2}\{ match: .*missing.* \},/));

  test("a matcher that hears nothing offers no remedy that a page lacks", () => {
    const { message } = run.test("waits in vain");
    expect(message).toContain("Correct the pattern, or check that the code under test");
    expect(message).not.toMatch(/capture|waitFor/);
  });

  test("a failure has the script's line, the page and the whole log", () => {
    const { message, log } = run.test("script");
    expect(message).toContain(
      `logged at ${site.origin}/app.js:2:9 on page ${site.origin}/script\n`,
    );
    expect(run.output).not.toMatch(/at +logged at/);
    expect(message).toContain("await expect(pageConsole).toHaveWarnedMatching(");
    expect(log).toMatch(/starting[^]*cart has 3 items/);
    expect(run.test("ok: has a vendor").log).toBeUndefined();
  });

  test("a logged Error's frames are shown once", async () => {
    const source = `test("a", ({ page }) => page.evaluate(() => {
      (function payByCard() { console.error(new Error("refused")); })();
    }));`;
    const { output } = await watched(onPlaywright, { "a.test.js": source });
    expect(output.slice(0, output.indexOf("attachment")).match(/at payByCard/g)).toHaveLength(1);
  });

  test("a failure is the only error where the run is traced", async () => {
    const source = `${HEAD()} test("a", async ({ page }) => { await page.goto("/script"); await page.goto("/image"); });`;
    const traced = await watched(onPlaywright, { "a.test.js": source }, { args: ["--trace=on"] });
    expect(traced.test("a").errors).toEqual([expect.stringContaining("2 unexpected")]);
    expect(traced.output).not.toContain("ENOENT");
  });

  test("a call in beforeAll fails the next test, and one in afterAll the run", async () => {
    const visit = `async ({ browser }) => { const page = await browser.newPage(); await page.goto("${site.origin}/script"); await page.close(); }`;
    const hooked = (hook) =>
      watched(onPlaywright, {
        "a.test.js": `${HEAD()} test.${hook}(${visit}); test("a", () => {});`,
      });
    expect((await hooked("beforeAll")).test("a").message).toContain("cart has 3 items");
    const after = await hooked("afterAll");
    expect([after.code, after.passed, after.output]).toEqual([
      1,
      1,
      expect.stringContaining("cart has 3 items"),
    ]);
  });

  test("a test with no time limit that hangs prints what it holds, and what follows", async () => {
    const source = `test("hangs", async () => {
      test.setTimeout(0);
      await log("log", mark("clue"));
      await sleep(10_500);
      await log("log", mark("what follows"));
      await sleep(500);
      process.kill(process.ppid, "SIGTERM");
      await sleep(500);
    });`;
    const { output } = await watched(onPlaywright, { "a.test.js": source });
    expect(output).toMatch(/"hangs", which is still running[^]*<<clue>>[^]*<<what follows>>/);
  });

  test("the reporter records a baseline, and adds up a file's tests across workers", async () => {
    const source = (count) =>
      `${HEAD()} for (let i = 0; i < ${count}; i++) test("t" + i, ({ page }) => page.goto("/script"));`;
    const settings = {
      reporters: `["mock-console-kit/reporter", { groupRepeats: true }],`,
      config: "fullyParallel: true, workers: 2",
    };
    const update = { MOCK_CONSOLE_BASELINE: "update" };
    const first = await watched(
      onPlaywright,
      { "a.test.js": source(2) },
      { ...settings, options: `{ baseline: "baseline.json" }`, env: update },
    );
    const { project } = first;
    const recorded = { "a.test.js": { warn: { "cart has # items": 2 } } };
    expect([first.code, JSON.parse(project.read("baseline.json")).files]).toEqual([0, recorded]);
    expect(summaryOf({ output: `${first.output}\n\nend` })).toMatch(
      /WARN 2 cart has 3 items\n +from \S+\/app\.js:2:9 \(2\)/,
    );

    await onPlaywright.run(project, { ...settings, args: ["-g", "t0"], env: update });
    expect(JSON.parse(project.read("baseline.json")).files).toEqual(recorded);
    expect((await onPlaywright.run(project, settings)).code).toBe(0);
    const grown = await onPlaywright.run(project.write({ "a.test.js": source(3) }), settings);
    expect([grown.code, grown.output]).toEqual([1, expect.stringMatching(/2 → 3/)]);
  });

  test.each([
    [`{ failon: [] }`, 'Did you mean "failOn"?'],
    [`{ rules: [{ match: { args: [1] } }] }`, "a page's arguments stay in the browser."],
    [`{ capture: ["stdout"] }`, "a page has no streams"],
  ])("the options %s are refused", async (options, message) => {
    const refused = await watched(
      onPlaywright,
      { "a.test.js": `test("a", () => {});` },
      { options },
    );
    expect(refused.test("a").message).toContain(message);
  });

  test("another runner's entry names this one", async () => {
    const files = {
      "a.test.js": `test("a", () => { require("mock-console-kit/node-test").watchConsole(); });`,
    };
    expect((await watched(onPlaywright, files)).test("a").message).toContain(
      'Import test from "mock-console-kit/playwright"',
    );
  });

  when(versionOf("typescript"), test)("the config and the tests are typed", async () => {
    const project = new Project({
      "typed.ts": `import { defineConfig, mergeExpects, mergeTests } from "@playwright/test";
        import { type ConsoleOptions, expect, test } from "mock-console-kit/playwright";
        export default defineConfig<ConsoleOptions>({ use: { watchConsole: { rules: [{ match: { from: "ads" } }] } } });
        // @ts-expect-error: not an option
        defineConfig<ConsoleOptions>({ projects: [{ use: { watchConsole: { failon: [] } } }] });
        test.use({ watchConsole: { failOn: ["pageError"] } });
        // @ts-expect-error: not an option
        test.use({ watchConsole: { failon: [] } });
        mergeTests(test)("a", async ({ page, pageConsole }) => {
          await mergeExpects(expect)(pageConsole).toHaveWarnedMatching("x", { times: 1 });
          const waiting: Promise<unknown> = expect(pageConsole).not.toHaveLoggedMatching({ level: "pageError" });
          // @ts-expect-error: not a pattern
          await expect(pageConsole).toHaveLoggedMatching(5);
          await expect(page).toHaveTitle(String(waiting));
        });`,
      "tsconfig.json": `{ "compilerOptions": { "strict": true, "noEmit": true, "skipLibCheck": true, "types": [], "module": "node16" } }`,
    });
    expect(await project.node([installed("typescript/bin/tsc")])).toEqual({ code: 0, output: "" });
  });
});
