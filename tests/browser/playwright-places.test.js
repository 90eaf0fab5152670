// Where a page's call came from, and what its values were.
const { transformSync } = require("esbuild");
const { when } = require("../support/project");
const { onPlaywright, watched } = require("../support/runners");
const { useSite } = require("../support/site");

const SOURCE = `interface Unused {}\n\nfunction pay(): void {\n  console.warn("paying");\n}\npay();`;
const built = (source) =>
  transformSync(source, {
    loader: "ts",
    minify: true,
    sourcemap: true,
    sourcefile: "../src/pay.ts",
  });
const { code, map } = built(SOURCE);
const linking = (link, script = code) => `${script}//# sourceMappingURL=${link}`;
const inline = ({ code, map }) => linking(`data:application/json;base64,${btoa(map)}`, code);
const script = (response, text) =>
  response.writeHead(200, { "content-type": "text/javascript" }).end(text);

const other = useSite({
  "/map": map,
  "/never.js": linking("map"),
  "/frame": `<script>Promise.reject({ in: { frame: 1 } })</script>`,
});
const site = useSite({
  "/": "",
  "/js/inline.js": inline({ code, map }),
  "/js/linked.js": linking("linked.map"),
  "/js/linked.map": map,
  "/js/logs-error.js": inline(built(`\n\nconsole.error("lost", new Error("card"));`)),
  "/js/missing.js": linking("missing.map"),
  "/js/broken.js": linking("broken.map"),
  "/js/broken.map": "<html>",
  "/js/slow.js": linking("slow.map"),
  "/js/slow.map": () => {},
  "/js/elsewhere.js": (response) => script(response, linking(`${other.origin}/map`)),
  "/js/redirected.js": linking("redirected.map"),
  "/js/redirected.map": (response) =>
    response.writeHead(302, { location: `${other.origin}/map` }).end(),
  "/js/renamed.js": (response) => script(response, `${code}//# sourceURL=${other.origin}/never.js`),
  "/js/quiet.js": linking("quiet.map", `console.log("fine");`),
  "/logger.js": `function report(text) {\n  console.error(text);\n}`,
  "/checkout.js": `function checkout() {\n  report("declined");\n}\ncheckout();`,
  "/vendor/wrap.js": `const { error } = console; console.error = (...args) => error(...args); console.error("own");`,
  "/vendor/tracker.js": `for (const level of ["error", "warn"]) {
      const original = console[level];
      console[level] = function (...args) { pass(original, args); };
    }
    function pass(original, args) { original.apply(console, args); }`,
  "/vendor/tight.js": `var e=console.error;console.error=function(a){e(a)};console.error("own")`,
  "/vendor/proxy.js": `console.error = new Proxy(console.error, { apply: (...all) => Reflect.apply(...all) }); console.error("own");`,
  "/vendor/logger.js": `function report(text) { console.error(text); }`,
  "/vendor/throws.js": `throw "x";`,
  "/app.js": `console.error("the app's");`,
  "/syntax.js": `\na b`,
  "/leaves": `<script>const order = { code: "E42" };
    console.error("failed", { order }); order.code = "changed";
    Promise.reject({ status: 500, body: { reason: "down" } });</script>`,
  "/redirects": `<script>console.error("moved", { to: { page: 1 } }); location.href = "/";</script>`,
  "/worker.js": `function work() { console.error("working", { on: { job: 1 } }); }\nwork(); throw { worker: { gave: "up" } };`,
  "/service.js": `throw new Error("cannot cache");`,
});

const HEAD = () => `const kit = require("mock-console-kit/playwright");
  const pw = require("@playwright/test");
  const { expect } = kit;
  // Playwright starts a new worker and browser after a failure, unless the failure was expected.
  const expectsAnything = [async ({}, use, info) => { await use(); info.expectedStatus = info.status; }, { auto: true }];
  const test = pw.mergeTests(pw.test.extend({ expectsAnything }), kit.test);
  test.use({ baseURL: "${site.origin}" });
  const loads = (...urls) => async ({ page }) => {
    await page.goto("/");
    for (const url of urls) await page.addScriptTag({ url });
  };
  // The browser tells of a rejection in a later task, and may lose it if the page is leaving by then.
  const leaves = async ({ page }) => {
    await Promise.all([page.waitForEvent("pageerror"), page.goto("/leaves")]);
    await page.goto("/");
  };
  const using = (options, title, body) => test.describe(() => { test.use(options); test(title, body); });
  const watching = (watchConsole, title, body) => using({ watchConsole }, title, body);
  const rule = (match, ignoreFrames) => ({ rules: [{ match }], ignoreFrames });
  const withoutDevTools = (body) => async ({ context, pageConsole }) => {
    context.newCDPSession = () => Promise.reject(new Error("only in Chromium"));
    await body({ page: await context.newPage(), pageConsole });
  };`;

const UNMAPPED = ["missing", "broken", "slow", "elsewhere", "redirected"];
const SUITE = () => `${HEAD()}
  for (const name of ${JSON.stringify(["inline", "linked", "logs-error", "renamed", ...UNMAPPED])})
    test(name, loads("/js/" + name + ".js"));
  test("routed", async ({ page }) => {
    await page.route("**/js/routed.js", (route) => route.fulfill({ contentType: "text/javascript", body: ${JSON.stringify(inline({ code, map }))} }));
    await loads("/js/routed.js")({ page });
  });
  test("syntax", loads("/syntax.js"));
  test("ok: a log that nothing shows", loads("/js/quiet.js"));
  watching(rule({ from: "src/pay.ts" }), "ok: a rule on a source", loads("/js/linked.js"));
  watching(rule({ from: "/js/linked.js" }), "ok: a rule on a script's URL", loads("/js/linked.js"));
  test("ok: a matcher on a source", async ({ page, pageConsole }) => {
    await loads("/js/inline.js")({ page });
    await expect(pageConsole).toHaveWarnedMatching({ from: "src/pay.ts" });
  });

  watching({ ignoreFrames: ["logger.js"] }, "logger", loads("/logger.js", "/checkout.js"));
  watching(rule({ via: "checkout" }), "ok: via", loads("/logger.js", "/checkout.js"));
  const vendor = rule({ from: "/vendor/" }, ["/vendor/"]);
  watching(vendor, "wrapped", loads("/vendor/wrap.js", "/app.js"));
  const fromVendor = rule({ from: "/vendor/" });
  watching(fromVendor, "trackers", loads("/vendor/tight.js", "/vendor/tracker.js", "/app.js"));
  watching(fromVendor, "a tracker's Proxy", loads("/vendor/proxy.js", "/app.js"));
  watching(fromVendor, "one frame, tracker", withoutDevTools(loads("/vendor/tracker.js", "/app.js")));
  watching(fromVendor, "ok: a vendor that the app calls", loads("/vendor/logger.js", "/checkout.js"));
  watching(fromVendor, "ok: the same behind a tracker", loads("/vendor/tracker.js", "/vendor/logger.js", "/checkout.js"));
  watching(fromVendor, "ok: the same with one frame", withoutDevTools(async ({ page }) => {
    await loads("/vendor/logger.js", "/checkout.js")({ page });
    await sleep(200);
  }));
  for (const [title, outer] of [["nested use", test], ["nested use, merged", pw.mergeTests(test).extend({})]])
    outer.describe(() => {
      outer.describe(() => {
        outer.use({ watchConsole: { rules: [{ match: "pass" }] } });
        outer(title, ({ page }) => page.evaluate(() => console.log("password")));
      });
      outer.use({ watchConsole: { rules: [{ match: "password", fail: true }] } });
    });
  watching({}, "ok: beside a describe that forbids", ({ page }) => page.evaluate(() => console.log("password")));
  watching(vendor, "ok: a vendor throws a string", loads("/vendor/throws.js"));
  watching(rule({ via: "checkout" }), "one frame, via", withoutDevTools(loads("/logger.js", "/checkout.js")));
  watching(rule({ from: "checkout" }, ["logger.js"]), "one frame, ignored", withoutDevTools(loads("/logger.js", "/checkout.js")));
  test("one frame, values", withoutDevTools(async ({ page, pageConsole }) => {
    await page.evaluate(() => console.error("failed", { order: { code: "E42" } }));
    await expect(pageConsole).not.toHaveWarnedMatching("x");
  }));

  test("leaves", leaves);
  test("redirects", async ({ page }) => { await page.goto("/redirects", { waitUntil: "commit" }); await page.waitForURL("/"); });
  test("values", ({ page }) => page.evaluate(() => {
    console.error(new Error("save failed", { cause: new Error("disk full") }));
    console.error("bad", Object.assign(document.createElement("input"), { id: "name" }), new Response(null, { status: 502 }));
  }));
  test("worker", async ({ page, pageConsole }) => {
    await page.goto("/");
    await page.evaluate(() => void new Worker("/worker.js"));
    await expect(pageConsole).toHaveLoggedMatching({ level: "pageError", message: "{ worker: { gave: 'up' } }" });
  });
  test("ok: another site's frame", async ({ page, pageConsole }) => {
    await page.goto("/");
    await page.setContent('<iframe sandbox="allow-scripts" src="${other.origin}/frame"></iframe>');
    await expect(pageConsole).toHaveLoggedMatching("{ in: { frame: 1 } }");
  });
  test("ok: a service worker's throw is heard", async ({ page, pageConsole }) => {
    await page.goto("/");
    await page.evaluate(() => navigator.serviceWorker.register("/service.js").catch(() => {}));
    await expect(pageConsole).toHaveLoggedMatching({ level: "pageError", message: "cannot cache", from: "/service.js" });
  });
  test("not, straight after a call", async ({ page, pageConsole }) => {
    await page.evaluate(() => console.log({ user: { password: "x" } }));
    await expect(pageConsole).not.toHaveLoggedMatching("password", { timeout: 50 });
  });
  test("ok: the page is as it was", async ({ page }) => {
    await page.setContent('<iframe sandbox="allow-same-origin" srcdoc="hi"></iframe>');
    expect(await page.evaluate(() => {
      let reads = 0;
      console.log({ get total() { return ++reads; } }, new Proxy({}, { ownKeys: () => (console.warn("enumerated"), []) }));
      return [reads, String(console.log)];
    })).toEqual([0, expect.stringContaining("[native code]")]);
  });
  using({ serviceWorkers: "block" }, "ok: Playwright blocks a service worker", async ({ page }) => {
    await page.goto("/");
    await page.evaluate(() => navigator.serviceWorker.register("/service.js"));
  });`;

when(onPlaywright.version)("on Playwright", () => {
  let run;
  beforeAll(async () => {
    run = await watched(onPlaywright, { "a.test.js": SUITE(), "src/pay.ts": SOURCE });
  });

  test("what is harmless, excused or asserted passes", () => {
    const harmless = run.tests.filter(({ title }) => title.startsWith("ok: "));
    expect(harmless.filter(({ title }) => run.test(title).errors.length)).toEqual([]);
    expect(harmless).toHaveLength(SUITE().match(/"ok: /g).length);
  });

  test.each(["inline", "linked", "routed"])(
    "a map that is %s gives the source's place",
    (title) => {
      expect(run.test(title).message).toContain("logged at src/pay.ts:4:11 on page");
      expect(run.test(title).log).toContain("at src/pay.ts:4:11");
    },
  );

  test("a logged Error's frames are mapped, to an address where no file has the source", () =>
    expect(run.test("logs-error").message).toMatch(
      /lost Error: card\n +│ +at http:\S+\/src\/pay\.ts:3:23\n/,
    ));

  test.each(UNMAPPED)("a map that is %s costs the place alone", (name) =>
    expect(run.test(name).message).toMatch(
      new RegExp(`^Error: 1 unexpected[^]*paying\\n +logged at ${site.origin}/js/${name}.js:1:`),
    ),
  );

  test("nothing is downloaded from elsewhere, for a mocked script, or for a call that is not shown", () => {
    expect(run.test("renamed").message).toContain(`${other.origin}/never.js:1:`);
    expect(other.requests).toEqual(["/frame"]);
    expect(site.requests.filter((url) => /quiet|routed/.test(url))).toEqual(["/js/quiet.js"]);
  });

  test.each([
    ["syntax", /SyntaxError: Unexpected identifier 'b'\n +logged at \S+\/syntax\.js:2:3 /],
    ["logger", /logged at \S+\/checkout\.js:2:3 /],
    ["wrapped", /^Error: 1 unexpected[^]*the app's\n +logged at \S+\/app\.js:1:9 /],
    ["trackers", /^Error: 1 unexpected[^]*the app's\n +logged at \S+\/app\.js:1:9 /],
    ["a tracker's Proxy", /^Error: 1 unexpected[^]*the app's\n/],
    ["one frame, tracker", /from: cannot tell, .* which may be a wrapper of the console/],
    ["nested use", "log  password"],
    ["nested use, merged", "log  password"],
    [
      "one frame, via",
      /via: cannot tell, because the browser gave only one frame of a call, which does not match: at \S+\/logger\.js:2:11\./,
    ],
    [
      "one frame, ignored",
      /from: cannot tell, because the browser gave only one frame of a call, which ignoreFrames names/,
    ],
    ["one frame, values", "failed { order: { code: 'E42' } }"],
    ["leaves", "failed { order: { code: 'E42' } }"],
    ["leaves", "{ status: 500, body: { reason: 'down' } }"],
    ["redirects", "moved { to: { page: 1 } }"],
    ["values", "[cause]: Error: disk full"],
    ["values", `bad <input id="name"> Response { type: 'default', status: 502 }`],
    ["worker", "working { on: { job: 1 } }"],
    ["not, straight after a call", "Expected no call matching"],
  ])("%s fails with %s", (title, text) => expect(run.test(title).message).toMatch(text));

  test("a context that is reused, as in UI mode, is heard with its values", async () => {
    const reused = await watched(
      onPlaywright,
      {
        "a.test.js": `${HEAD()} watching({ failOn: [] }, "first", loads("/app.js")); test("second", leaves);`,
      },
      { env: { PW_TEST_REUSE_CONTEXT: "1" } },
    );
    expect(reused.test("second").message).toContain("failed { order: { code: 'E42' } }");
  });

  test("a baseline of previews holds, and once it is updated tells one rejection from another", async () => {
    const source = (reason) => `test("a", async ({ page }) => {
      await Promise.all([page.waitForEvent("pageerror"), page.evaluate(() => {
        console.warn("slow", { sid: "x" });
        Promise.reject(${reason});
      })]);
    });`;
    const files = { "a.test.js": { pageError: { Object: 1 }, warn: { "slow {sid: x}": 1 } } };
    const settings = { reporters: `["mock-console-kit/reporter"],` };
    const before = await watched(
      onPlaywright,
      {
        "a.test.js": source("{ cancelled: true }"),
        "baseline.json": JSON.stringify({ version: 2, files }),
      },
      { ...settings, options: `{ baseline: "baseline.json" }` },
    );
    const { project } = before;
    await onPlaywright.run(project, { ...settings, env: { MOCK_CONSOLE_BASELINE: "update" } });
    expect({
      errors: before.test("a").errors,
      stored: JSON.parse(project.read("baseline.json")).files,
    }).toEqual({
      errors: [],
      stored: {
        "a.test.js": { pageError: { "{ cancelled: true }": 1 }, warn: { "slow { sid: 'x' }": 1 } },
      },
    });
    const next = await onPlaywright.run(
      project.write({ "a.test.js": source("{ status: 500 }") }),
      settings,
    );
    expect(next.test("a").message).toMatch(/\{ status: 500 \}[^]*This is new since the baseline/);
  });
});
