module.exports = { React: require("react"), createRoot: require("react-dom/client").createRoot };
