export interface SpyMaker {
  spyOn(object: object, key: string): unknown;
}

/** Runners have no event for `restoreAllMocks()`, so this spies on a decoy and sees it restored. */
export function afterRestoreAll(mocker: SpyMaker, action: () => void): void {
  const method = (): void => undefined;
  const decoy = new Proxy(
    { method },
    {
      defineProperty(target, key, descriptor) {
        if (descriptor.value === method) action();
        return Reflect.defineProperty(target, key, descriptor);
      },
    },
  );
  mocker.spyOn(decoy, "method");
}
