/**
 * Tells of each use of the global `console`, which comes just before a call to it or a change in
 * it. Tools such as `jest.replaceProperty` refuse a getter, so it is there only while it is needed.
 */
export class GlobalConsole {
  private value: unknown;
  private usual: PropertyDescriptor | undefined;
  private wanted = false;
  private busy = false;

  constructor(private readonly onUse: () => void) {}

  observe(wanted: boolean): void {
    if (!wanted && !this.wanted) return;
    this.wanted = wanted;
    const found = Object.getOwnPropertyDescriptor(globalThis, "console");
    if (!wanted) return found?.get === this.get ? this.putBack() : undefined;
    if (!found?.writable || !found.configurable) return;
    this.usual = found;
    this.value = found.value;
    Object.defineProperty(globalThis, "console", { get: this.get, set: this.set });
  }

  /** Runs `action`, whose own uses of the console are not told of. */
  unobserved(action: () => void): void {
    const { busy } = this;
    this.busy = true;
    try {
      action();
    } finally {
      this.busy = busy;
    }
  }

  private readonly get = (): unknown => {
    this.used();
    return this.value;
  };

  private readonly set = (value: unknown): void => {
    if (this.wanted) this.used();
    this.value = value;
    this.used();
  };

  private used(): void {
    // A stub of the global may have saved the getter, and put it back since.
    if (!this.wanted) this.putBack();
    else if (!this.busy) this.unobserved(this.onUse);
  }

  private putBack(): void {
    Object.defineProperty(globalThis, "console", { ...this.usual, value: this.value });
  }
}
