// Stands in for src/platform/on-demand.ts where tests load the source.
exports.onDemand = (part) => require(`../../src/entries/on-demand/${part}`);
