// Reads V8's CPU profiles. On a busy machine, a share of one process is steadier than its wall time.

const OURS = "node_modules/mock-console-kit/";
/** Node, and the parts of Jest that load and source-map, work for whoever called them. */
const SERVICES =
  /^$|^node:|node_modules\/(jest-(runtime|resolve|util|message-util)|@jest\/(transform|console)|@jridgewell|[\w-]*(source-map|resolve|match)[\w.-]*|graceful-fs)\//;

/** What a frame's time is spent on for this package, given the same of its caller. */
function causeOf({ url }, callersCause) {
  if (url.includes(OURS)) return "own code";
  if (!callersCause || !SERVICES.test(url)) return undefined;
  if (callersCause === "loading" || url.includes("jest-runtime")) return "loading";
  return url.includes("source-map") ? "source maps" : callersCause;
}

/** Our part of a profile's busy time, from 0 to 1, by cause. */
function cpuShare({ nodes, samples, timeDeltas }) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const causes = new Map();
  // The list grows as it is read, since a profile's tree may be deeper than the stack.
  const queue = [nodes[0]];
  for (const parent of queue) {
    for (const id of parent.children ?? []) {
      causes.set(id, causeOf(byId.get(id).callFrame, causes.get(parent.id)));
      queue.push(byId.get(id));
    }
  }
  const busy = samples
    .map((id, index) => ({ id, time: timeDeltas[index] }))
    .filter(({ id }) => byId.get(id).callFrame.functionName !== "(idle)");
  const total = busy.reduce((sum, { time }) => sum + time, 0);
  const shares = { loading: 0, "source maps": 0, "own code": 0 };
  for (const { id, time } of busy) if (causes.get(id)) shares[causes.get(id)] += time / total;
  return shares;
}

module.exports = { cpuShare };
