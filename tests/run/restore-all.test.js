const { ModuleMocker } = require("jest-mock");
const { afterRestoreAll, afterRunnersRestore } = require("../../src/run/restore-all");

let mocker;
let action;
beforeEach(() => {
  mocker = new ModuleMocker(globalThis);
  action = jest.fn();
});

async function restoreAll() {
  mocker.restoreAllMocks();
  await Promise.resolve();
  return action.mock.calls.length;
}

test("an action runs once, at the next restoreAllMocks", async () => {
  afterRestoreAll(mocker, action);
  expect([action.mock.calls.length, await restoreAll(), await restoreAll()]).toEqual([0, 1, 1]);
});

test("a user's restoreAllMocks is passed over, until the file is over", async () => {
  let isOver = false;
  afterRunnersRestore(mocker, () => isOver, action);
  const early = [await restoreAll(), await restoreAll()];
  isOver = true;
  expect([...early, await restoreAll(), await restoreAll()]).toEqual([0, 0, 1, 1]);
});

test("the wait ends at a user's restoreAllMocks if it is not to persist", async () => {
  let isOver = false;
  afterRunnersRestore(
    mocker,
    () => isOver,
    action,
    () => false,
  );
  await restoreAll();
  isOver = true;
  expect(await restoreAll()).toBe(0);
});
