/** The only source of chance in a schedule. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = Math.imul(seed, 0x2c1b3c6d) ^ 0x5bd1e995;
  }

  /** From 0 up to `end`. A counter goes through a mixing function, so neighbouring seeds have nothing in common. */
  real(end = 1): number {
    let bits = (this.#state = (this.#state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32) * end;
  }

  below(end: number): number {
    return Math.floor(this.real(end));
  }

  chance(probability: number): boolean {
    return this.real() < probability;
  }

  pick<const T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)]!;
  }
}
