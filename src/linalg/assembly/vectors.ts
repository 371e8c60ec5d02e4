// Each loop takes several pairs a turn, so that the additions do not wait for one another.
import { add, addProduct, moveOver, mul, storeLanes, storeTotals, total } from './lanes';

export function dot(x: usize, y: usize, length: usize): f64 {
  const end = x + 8 * length;
  let a = f64x2.splat(0),
    b = a,
    c = a,
    d = a;
  for (; x + 64 <= end; x += 64, y += 64) {
    a = addProduct(a, v128.load(x), v128.load(y));
    b = addProduct(b, v128.load(x, 16), v128.load(y, 16));
    c = addProduct(c, v128.load(x, 32), v128.load(y, 32));
    d = addProduct(d, v128.load(x, 48), v128.load(y, 48));
  }
  let sum = total(add(add(a, b), add(c, d)));
  for (; x < end; x += 8, y += 8) sum += load<f64>(x) * load<f64>(y);
  return sum;
}

/** The fast maximum passes over NaN, so the sum of the magnitudes is kept to reveal one. */
export function normInf(x: usize, length: usize): f64 {
  const end = x + 8 * length;
  let a = f64x2.splat(0),
    b = a,
    sum = a;
  for (; x + 32 <= end; x += 32) {
    const first = f64x2.abs(v128.load(x));
    const second = f64x2.abs(v128.load(x, 16));
    a = f64x2.pmax(a, first);
    b = f64x2.pmax(b, second);
    sum = add(sum, add(first, second));
  }
  a = f64x2.pmax(a, b);
  let largest = max(f64x2.extract_lane(a, 0), f64x2.extract_lane(a, 1));
  for (; x < end; x += 8) largest = max(largest, abs(load<f64>(x)));
  return isNaN(total(sum)) ? NaN : largest;
}

export function zero(out: usize, length: usize): void {
  const end = out + 8 * length;
  for (; out + 32 <= end; out += 32) {
    v128.store(out, f64x2.splat(0));
    v128.store(out, f64x2.splat(0), 16);
  }
  for (; out < end; out += 8) store<f64>(out, 0);
}

export function scale(alpha: f64, x: usize, out: usize, length: usize): void {
  const end = x + 8 * length;
  const a = f64x2.splat(alpha);
  for (; x + 32 <= end; x += 32, out += 32) {
    v128.store(out, mul(a, v128.load(x)));
    v128.store(out, mul(a, v128.load(x, 16)), 16);
  }
  for (; x < end; x += 8, out += 8) store<f64>(out, alpha * load<f64>(x));
}

export function combine(alpha: f64, x: usize, beta: f64, y: usize, out: usize, length: usize): void {
  const end = x + 8 * length;
  const a = f64x2.splat(alpha),
    b = f64x2.splat(beta);
  for (; x + 32 <= end; x += 32, y += 32, out += 32) {
    v128.store(out, addProduct(mul(a, v128.load(x)), b, v128.load(y)));
    v128.store(out, addProduct(mul(a, v128.load(x, 16)), b, v128.load(y, 16)), 16);
  }
  for (; x < end; x += 8, y += 8, out += 8) store<f64>(out, alpha * load<f64>(x) + beta * load<f64>(y));
}

export function multiplyEntries(x: usize, y: usize, out: usize, length: usize): void {
  const end = x + 8 * length;
  for (; x + 16 <= end; x += 16, y += 16, out += 16) v128.store(out, mul(v128.load(x), v128.load(y)));
  if (x < end) store<f64>(out, load<f64>(x) * load<f64>(y));
}

export function axpyDot(alpha: f64, x: usize, y: usize, z: usize, length: usize): f64 {
  const end = x + 8 * length;
  const weight = f64x2.splat(alpha);
  let a = f64x2.splat(0),
    b = a;
  for (; x + 32 <= end; x += 32, y += 32, z += 32) {
    const first = addProduct(v128.load(y), weight, v128.load(x));
    const second = addProduct(v128.load(y, 16), weight, v128.load(x, 16));
    v128.store(y, first);
    v128.store(y, second, 16);
    a = addProduct(a, first, v128.load(z));
    b = addProduct(b, second, v128.load(z, 16));
  }
  let sum = total(add(a, b));
  for (; x < end; x += 8, y += 8, z += 8) {
    const entry = load<f64>(y) + alpha * load<f64>(x);
    store<f64>(y, entry);
    sum += entry * load<f64>(z);
  }
  return sum;
}

export function rotate(cosine: f64, sine: f64, x: usize, y: usize, length: usize): void {
  const end = x + 8 * length;
  const c = f64x2.splat(cosine),
    s = f64x2.splat(sine);
  for (; x + 16 <= end; x += 16, y += 16) {
    const first = v128.load(x),
      second = v128.load(y);
    v128.store(x, addProduct(mul(c, first), s, second));
    v128.store(y, f64x2.sub(mul(c, second), mul(s, first)));
  }
  if (x === end) return;
  const first = load<f64>(x),
    second = load<f64>(y);
  store<f64>(x, cosine * first + sine * second);
  store<f64>(y, cosine * second - sine * first);
}

export function takeStep(x: usize, g: usize, s: usize, y: usize, sums: usize, length: usize): void {
  const bytes: usize = 8 * length;
  let ss = f64x2.splat(0),
    sy = ss,
    yy = ss;
  for (let at: usize = 0; at < bytes; at += 16) {
    const both = at + 16 <= bytes;
    const step = moveOver(x + at, s + at, both);
    const change = moveOver(g + at, y + at, both);
    storeLanes(s + at, step, both);
    storeLanes(y + at, change, both);
    ss = addProduct(ss, step, step);
    sy = addProduct(sy, step, change);
    yy = addProduct(yy, change, change);
  }
  storeTotals(sums, ss, sy, yy);
}
