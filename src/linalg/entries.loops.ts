// Passes over the entries of one vector. accelerate.ts has the rules of this file.
type Count = number;

/** The first entry that differs from `value`, or -1. */
export function firstOtherThan(n: Count, x: Float64Array, value: number): Count {
  for (let i = 0; i < n; i++) if (x[i] !== value) return i;
  return -1;
}

/** Marsaglia's xorshift, as numbers between -1 and 1. */
export function fillXorshift(n: Count, out: Float64Array, state: Count): void {
  for (let i = 0; i < n; i++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    out[i] = state * (1.0 / 2147483648.0);
  }
}
