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

/**
 * Jest and Vitest restore all spies once a file is over, which is the last that its code hears of
 * them. `isOver` tells that from a user's call. After one of those this goes on while `persists`.
 */
export function afterRunnersRestore(
  mocker: SpyMaker,
  isOver: () => boolean,
  action: () => void,
  persists: () => boolean = () => true,
): void {
  const check = (): void => {
    if (isOver()) action();
    else if (persists()) void Promise.resolve().then(() => afterRestoreAll(mocker, check));
  };
  afterRestoreAll(mocker, check);
}
