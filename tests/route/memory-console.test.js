const { createMemoryConsole } = require("../../src/entries/route");
const { useRoutes } = require("../support/routes");

const { terminal, route } = useRoutes();

describe("a memory console", () => {
  const script = (target) => {
    target.log("%s \x1b[1mitems\x1b[22m", 3, { a: [1] });
    target.group("outer");
    target.warn("two\nlines");
    target.group();
    target.table([{ a: 1 }]);
    target.groupEnd();
    target.groupEnd();
    target.assert(false, "bad");
    target.assert(true);
    target.count();
    target.dir({ a: "x" });
    target.log();
  };

  test("keeps what Node would have written, alone or as a destination", () => {
    const [alone, behind] = [createMemoryConsole(), createMemoryConsole()];
    script(alone);
    route({ to: behind, tee: true });
    script(console);
    for (const { stdout, stderr } of [alone, behind]) {
      expect([stdout, stderr]).toEqual([terminal.stdout, terminal.stderr]);
    }
    expect(alone.calls[2]).toMatchObject({
      level: "warn",
      groups: ["outer"],
      location: { file: __filename },
    });
  });

  test("writes a trace with its stack, works detached, and clears", () => {
    const memory = createMemoryConsole();
    const { trace, clear } = memory;
    trace("here");
    expect(memory.stderr).toMatch(/^Trace: here\n +at .*memory-console\.test\.js/);
    clear();
    expect([memory.stdout, memory.stderr, memory.calls]).toEqual(["", "", []]);
  });
});
