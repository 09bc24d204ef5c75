// An app's bundler may keep or drop only whole files: esbuild puts every file that a used one imports into the page's
// first load, if anything in the app needs it, and no bundler can drop the CommonJS in `fs` from a file that it keeps.
// So what one kind of app needs and another does not gets a file of its own.

const GROUPS = {
  // What a page shares with the parts that it loads later. If those imported more, the page would be cut into more files.
  base: /core\/src\/(argument-errors|constants|errors|event-loop|lexical|limits|names|requests)\.ts|bridge\/src\/(blocking\/)?protocol\.ts|cairnfs\/src\/(options|key|engine-slot|confinement\/scope)\.ts/,
  // Not for a service worker that only serves.
  fs: /packages\/fs\/|cairnfs\/src\/(opening|volume|mounting|paced-driver|releasing-driver|check|snapshots|transaction|confinement\/(arguments|shares))\.ts|node_modules\/(buffer|base64-js|events|readable-stream|abort-controller|string_decoder)\//,
  // Not for a page whose engine is in a worker.
  stores: /packages\/store\/src\/(indexeddb|leveldb|room|memory|sorted-keys)\.ts/,
  // These leave index.js with no code, and no import of what the engine also needs.
  ownStores: /cairnfs\/src\/own-stores\.ts/,
  connect: /cairnfs\/src\/confinement\/(connect|guest)\.ts/,
  serve: /cairnfs\/src\/serving\/(serve|key-holder|placement|registration|prepare-blocking)\.ts/,
};

export const chunking = {
  // The files import each other in no cycle. Enforcing an order would wrap modules in functions that cannot be dropped.
  strictExecutionOrder: false,
  codeSplitting: {
    includeDependenciesRecursively: false,
    groups: Object.entries(GROUPS).map(([name, pattern]) => ({
      name,
      test: (id) => pattern.test(id.replaceAll('\\', '/')),
    })),
  },
};
