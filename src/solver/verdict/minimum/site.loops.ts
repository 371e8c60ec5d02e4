// The passes of the verdict over all variables. linalg/accelerate.ts has the rules of this file.
type Count = number;

/**
 * What an error in a variable is measured against: its value, or near zero the distance over which it
 * changes f by `scale`. That distance is capped at 1, which can only be stricter.
 */
export function sizeOf(x: number, weight: number, scale: number): number {
  const value = Math.abs(x);
  if (value >= 1 || (scale > 0 && value * value * weight > scale && weight < Infinity)) return value;
  const reach = Math.sqrt(scale / weight);
  return reach > 0 && reach < 1 ? (value < reach ? reach : value) : 1;
}

/** The variable with the largest change along d in proportion to its size, or the first NaN. */
export function leaderAlong(
  n: Count,
  d: Float64Array,
  x: Float64Array,
  weights: Float64Array,
  scale: number,
): Count {
  let leader = 0;
  let largest = 0.0;
  for (let i = 0; i < n; i++) {
    const move = Math.abs(d[i]);
    // No size is less than the value, so most variables are passed over at once.
    if (move <= largest * Math.abs(x[i])) continue;
    const change = move / sizeOf(x[i], weights[i], scale);
    if (change <= largest) continue;
    if (!(change > largest)) return i;
    leader = i;
    largest = change;
  }
  return leader;
}

export function multiplyBySizes(
  n: Count,
  d: Float64Array,
  x: Float64Array,
  weights: Float64Array,
  scale: number,
): void {
  for (let i = 0; i < n; i++) d[i] *= sizeOf(x[i], weights[i], scale);
}

export function divideBySquaredSizes(
  n: Count,
  d: Float64Array,
  x: Float64Array,
  weights: Float64Array,
  scale: number,
): void {
  for (let i = 0; i < n; i++) {
    const size = sizeOf(x[i], weights[i], scale);
    d[i] /= size * size;
  }
}

/** The step that each variable would take alone, but for its sign. */
export function ownSteps(n: Count, gradient: Float64Array, weights: Float64Array, out: Float64Array): void {
  for (let i = 0; i < n; i++) out[i] = gradient[i] === 0 ? 0 : gradient[i] / weights[i];
}

export function flushUnderflow(n: Count, weights: Float64Array, gradient: Float64Array, least: number): void {
  for (let i = 0; i < n; i++) {
    if (!(weights[i] < least && Math.abs(gradient[i]) < Infinity)) continue;
    weights[i] = 0;
    gradient[i] = 0;
  }
}

/** `places` comes in as the start, and leaves as x, but zero where x has come `factor` times nearer to zero. Counts those. */
export function closeInOnZero(n: Count, places: Float64Array, x: Float64Array, factor: number): Count {
  let count = 0;
  for (let i = 0; i < n; i++) {
    const closed = x[i] !== 0 && Math.abs(x[i]) * factor < Math.abs(places[i]);
    places[i] = closed ? 0 : x[i];
    if (closed) count++;
  }
  return count;
}
