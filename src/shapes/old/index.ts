// Formats 1 and 2, frozen. Only a baseline that has old lines needs any of this.

export { noteFormerText } from "./former-text";
export { reshaperOf, shaperOf } from "./shaper";
