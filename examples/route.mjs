// Run with: node examples/route.mjs
import { createMemoryConsole, routeConsole } from "mock-console-kit/route";

const memory = createMemoryConsole();
const restore = routeConsole({
  excludeNamespaces: ["[hmr]"],
  prefix: { includeLevel: true },
  suffix: { includeCorrelationId: () => "r-17" },
  redact: [/sk-\w+/],
  to: memory,
  tee: true,
});

console.log("[hmr] waiting for updates");
console.info("charging %d € with", 12, { apiKey: "sk-4f9a" });
restore();

console.log(`The memory console kept ${memory.calls.length} call.`);
