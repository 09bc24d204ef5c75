/** A number of 53 bits for some text or bytes, from two multiplicative hashes. It is no defence against an adversary. */
export function hashOf(input: string | Uint8Array): number {
  let low = 0x811c9dc5;
  let high = 0x9e3779b9;
  for (let at = 0; at < input.length; at++) {
    const unit = typeof input === 'string' ? input.charCodeAt(at) : input[at]!;
    low = Math.imul(low ^ unit, 0x01000193);
    high = Math.imul(high ^ unit, 0x85ebca6b);
    high ^= high >>> 15;
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}
