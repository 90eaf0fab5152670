const { createLocalRig } = require("./local-rig");

// scripts/matrix.mjs sets RIG to an installation of its own.
module.exports = () => {
  process.env.RIG ??= createLocalRig();
};
