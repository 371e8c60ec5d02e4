import { entryLoops } from './entries';

/** Seeded pseudo-random numbers (Doty-Humphrey's sfc32), the same on every machine. */
export class Random {
  private a = 0x9e3779b9 | 0;
  private b: number;
  private c: number;
  private counter = 1;

  constructor(seed: number) {
    this.b = seed | 0;
    this.c = (seed / 2 ** 32) | 0;
    // Neighbouring seeds need some rounds to drift apart.
    for (let i = 0; i < 16; i++) this.bits();
  }

  /** Strictly between 0 and 1. */
  uniform(): number {
    return (this.bits() + 0.5) / 2 ** 32;
  }

  /** From 0 to `limit - 1`. */
  integer(limit: number): number {
    return Math.floor(this.uniform() * limit);
  }

  /** Standard normal, by Box and Muller's transform. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** Between -1 and 1. Marsaglia's xorshift, seeded from here, is quick enough for a million entries. */
  fillSigned(out: Float64Array): void {
    entryLoops.fillXorshift(out.length, out, this.bits() | 1);
  }

  private bits(): number {
    const result = (this.a + this.b + this.counter) | 0;
    this.counter = (this.counter + 1) | 0;
    this.a = this.b ^ (this.b >>> 9);
    this.b = (this.c + (this.c << 3)) | 0;
    this.c = (((this.c << 21) | (this.c >>> 11)) + result) | 0;
    return result >>> 0;
  }
}
