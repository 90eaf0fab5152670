// The example, on Vite's dev server and on a build with source maps.
const { once } = require("node:events");
const fs = require("node:fs");
const { createServer } = require("node:net");
const { delimiter, join } = require("node:path");
const { launchOptions } = require("../support/chromium");
const { ROOT } = require("../support/pack");
const { installed, Project, versionOf, when } = require("../support/project");

/** Both are held at once, so that they differ. */
async function freePorts() {
  const servers = [createServer(), createServer()];
  await Promise.all(servers.map((server) => once(server.listen(0, "127.0.0.1"), "listening")));
  const [DEV_PORT, BUILD_PORT] = servers.map((server) => String(server.address().port));
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return { DEV_PORT, BUILD_PORT };
}

when(versionOf("@playwright/test") && versionOf("vite") && versionOf("react-dom"))(
  "the example",
  () => {
    let project;
    const run = async (...args) =>
      project.node([installed("@playwright/test/cli.js"), "test", ...args], {
        env: {
          CHROMIUM: launchOptions().executablePath,
          ...(await freePorts()),
          PATH: [installed(".bin"), join(ROOT, "node_modules/.bin"), process.env.PATH].join(
            delimiter,
          ),
        },
      });
    const logo = () =>
      fs
        .readdirSync(project.path("node_modules/.build/assets"))
        .find((name) => name.startsWith("logo"));

    beforeAll(() => {
      project = new Project({});
      const filter = (path) => !/node_modules$|test-results$|playwright-report$/.test(path);
      fs.cpSync(join(ROOT, "examples/playwright"), project.dir, { recursive: true, filter });
    });

    test("has its sources' places and its values, and a baseline that survives a rebuild", async () => {
      const { output } = await run();
      const [, ...failures] = output.split(/^ {2}\d\) /m);
      const failure = expect.stringMatching(
        /2 unexpected[^]*expired: 'May'.*\n +logged at src\/Cart\.jsx:4:[^]*coupon refused[^]*SPRING[^]*logged at src\/Cart\.jsx:7:/,
      );
      expect(failures).toEqual([failure, failure]);
      expect(output).toMatch(/2 failed[^]*2 passed/);

      // One that is left would refuse the next run, but only while its process is not yet reaped.
      const locks = project.path("node_modules/.vite/lock");
      expect(fs.existsSync(locks) ? fs.readdirSync(locks) : []).toEqual([]);

      const before = logo();
      project.write({ "src/logo.svg": project.read("src/logo.svg").replace("teal", "plum") });
      const rebuilt = await run("--project=build", "-g", "old card");
      expect(rebuilt).toEqual({ code: 0, output: expect.stringContaining("1 passed") });
      expect(logo()).not.toBe(before);
    });
  },
);
