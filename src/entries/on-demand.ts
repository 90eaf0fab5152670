// No subpath leads here. The Jest entries load it by its path.
export * from "../watch/on-demand";
