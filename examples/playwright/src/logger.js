export function warn(...args) {
  console.warn("[shop]", ...args);
}
