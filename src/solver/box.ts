// Points and gradients within the bounds of the variables.
import { addScaled, allEqual, dot, norm } from '../linalg';

export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** Below this, a pass over the bounds costs no more than remembering its result. */
const WORTH_REMEMBERING = 1000;
const openness = new WeakMap<Float64Array, { upper: Float64Array; open: boolean }>();

/** True only for a large box with no finite bound, where the SIMD kernels can do the work. Bounds never change. */
export function isOpen({ lower, upper }: Box): boolean {
  if (lower.length < WORTH_REMEMBERING) return false;
  const known = openness.get(lower);
  if (known?.upper === upper) return known.open;
  const open = allEqual(lower, -Infinity) && allEqual(upper, Infinity);
  openness.set(lower, { upper, open });
  return open;
}

export function clamp(value: number, lower: number, upper: number): number {
  return value < lower ? lower : value > upper ? upper : value;
}

export function project(box: Box, x: Float64Array): Float64Array {
  if (isOpen(box)) return x;
  const { lower, upper } = box;
  for (let i = 0; i < x.length; i++) x[i] = clamp(x[i], lower[i], upper[i]);
  return x;
}

/** out = the point of the box that is nearest to x + t d. Returns whether it differs from x. */
export function stepWithin(
  box: Box,
  x: Float64Array,
  t: number,
  d: Float64Array,
  out: Float64Array,
): boolean {
  if (isOpen(box) && out !== x) {
    addScaled(x, t, d, out);
    for (let i = 0; i < x.length; i++) if (out[i] !== x[i]) return true;
    return false;
  }
  const { lower, upper } = box;
  let moved = false;
  for (let i = 0; i < x.length; i++) {
    const value = clamp(x[i] + t * d[i], lower[i], upper[i]);
    if (value !== x[i]) moved = true;
    out[i] = value;
  }
  return moved;
}

/** Whether variable i sits on a bound that stops a move with the sign of `move`. */
export function isBlocked({ lower, upper }: Box, x: Float64Array, i: number, move: number): boolean {
  return move < 0 ? x[i] <= lower[i] : move > 0 && x[i] >= upper[i];
}

/** The slope along d at x, without the variables that a bound stops. */
export function slopeWithin(box: Box, x: Float64Array, gradient: Float64Array, d: Float64Array): number {
  let slope = isOpen(box) ? dot(gradient, d) : NaN;
  if (!Number.isNaN(slope)) return slope;
  slope = 0;
  for (let i = 0; i < x.length; i++)
    if (d[i] !== 0 && !isBlocked(box, x, i, d[i])) slope += gradient[i] * d[i];
  return slope;
}

export function projectedGradientNorm(box: Box, x: Float64Array, gradient: Float64Array): number {
  if (isOpen(box)) return norm(gradient);
  let largest = 0;
  for (let i = 0; i < x.length; i++) {
    if (!isBlocked(box, x, i, -gradient[i])) largest = Math.max(largest, Math.abs(gradient[i]));
  }
  if (!(largest > 0 && largest < Infinity)) return largest;
  let squares = 0;
  for (let i = 0; i < x.length; i++) {
    if (!isBlocked(box, x, i, -gradient[i])) squares += (gradient[i] / largest) ** 2;
  }
  return largest * Math.sqrt(squares);
}
