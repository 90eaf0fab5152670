export default {
  build: { sourcemap: true, assetsInlineLimit: 0, outDir: "node_modules/.build" },
  server: { host: "127.0.0.1", strictPort: true },
};
