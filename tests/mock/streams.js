/** Makes the process's streams count bytes as pipes do, whatever they are connected to. */
function useByteCounts() {
  const counts = {};
  beforeEach(() => {
    for (const name of ["stdout", "stderr"]) {
      counts[name] = 0;
      const count = { get: () => counts[name], configurable: true };
      Object.defineProperty(process[name], "bytesWritten", count);
    }
  });
  afterEach(() => {
    for (const name of Object.keys(counts)) delete process[name].bytesWritten;
  });
  return counts;
}

module.exports = { useByteCounts };
