// The conformance suite then takes the runners that need Chromium, in place of the others.
process.env.BROWSERS = "1";
