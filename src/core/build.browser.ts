export const BROWSER_BUILD: boolean = true;
