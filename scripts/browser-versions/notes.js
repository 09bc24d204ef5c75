// What a scan of the build cannot tell. A use that no note matches counts as needed by its whole entry point, so a
// missing note makes the table too strict and never too lax. A note matches by `feature`, by `source` file, or by both.

/** Uses that only one part of an entry point reaches. The first that matches applies. */
export const PARTS = [
  { feature: /^api\.Worker\.worker_support$/, part: "`sync: 'blocking'`" },
  { feature: /^api\.IDBFactory\.databases$/, part: '`listVolumes`' },
  { feature: /^api\.IDBTransaction\.durability$/, part: "`fsync` and `durability: 'strict'` to outlast a power cut" },
  { source: /cairnfs\/src\/serving\/(script|serve)\.ts/, part: '`serve` and `prepareBlocking`' },
  { source: /readable-stream\//, feature: /^api\.\w+ableStream\./, part: "Web streams in a stream's `compose`" },
  { source: /backends\/src\/zip\//, part: 'The `zip` backend' },
  { source: /backends\/src\/directory\//, part: 'The `opfs` and `directory` backends' },
];

/** What happens without a feature that is guarded. With a `source`, a note also vouches for a guard that is not seen. */
export const FALLBACKS = [
  { feature: /\.InternalError$/, without: 'Nothing changes: it only tells Firefox from other browsers' },
  {
    feature: /^api\.(Navigator\.locks|LockManager)/,
    source: /packages\//,
    without: 'Volumes stay correct, and are slower',
  },
  { feature: /\.Symbol\.(asyncD|d)ispose$/, without: 'The registered symbol that compilers use stands in' },
  { feature: /^api\.StorageManager\.estimate$/, without: '`statfs` and `usage` do not know the quota' },
  { feature: /\.createWritable$/, without: 'A write is `ENOTSUP`' },
  { feature: /\.queryPermission$/, without: 'Permission is not checked when mounting' },
  {
    feature: /^api\.Readable(ByteStreamController|StreamBYOBRequest)/,
    source: /fs\/src\/streams\/web-stream\.ts/,
    without: '`readableWebStream` gives a stream with no BYOB reader',
  },
  { feature: /^javascript\.builtins\.Uint8Array\.(from|to)Hex$/, without: 'Plain JavaScript does the same' },
];
