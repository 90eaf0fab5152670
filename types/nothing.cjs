// What "#trace-mapping" is outside a browser, where no test file needs a source-map library.
