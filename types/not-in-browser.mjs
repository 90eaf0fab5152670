export const parts = undefined;
