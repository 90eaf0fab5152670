/** True in the build of `/route` for browsers, which leaves out what only Node or Jest can use. */
export const BROWSER_BUILD: boolean = false;
