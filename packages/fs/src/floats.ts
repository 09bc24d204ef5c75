/** What the build gives `buffer` in place of `ieee754`: a `DataView` does the same in fewer bytes. Offsets are checked already. */

const viewOf = ({ buffer, byteOffset }: Uint8Array): DataView => new DataView(buffer, byteOffset);

export function read(bytes: Uint8Array, at: number, isLittle: boolean, _mantissa: number, size: number): number {
  return viewOf(bytes)[size === 4 ? 'getFloat32' : 'getFloat64'](at, isLittle);
}

export function write(
  bytes: Uint8Array,
  value: number,
  at: number,
  isLittle: boolean,
  _mantissa: number,
  size: number,
): void {
  viewOf(bytes)[size === 4 ? 'setFloat32' : 'setFloat64'](at, value, isLittle);
}
