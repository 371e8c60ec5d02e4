// Short names for arithmetic on two doubles at once. The compiler inlines them all.

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** sum + a b, with two roundings as in JavaScript. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

export function total(a: v128): f64 {
  return f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
}

export function addTo(address: usize, amount: f64): void {
  store<f64>(address, load<f64>(address) + amount);
}

export function storeTotals(address: usize, a: v128, b: v128, c: v128): void {
  store<f64>(address, total(a));
  store<f64>(address, total(b), 8);
  store<f64>(address, total(c), 16);
}

/** Stores both lanes, or only the first. */
export function storeLanes(address: usize, values: v128, both: bool): void {
  if (both) v128.store(address, values);
  else v128.store64_lane(address, values, 0);
}

/** Moves two new values, or one, over the old, and returns the differences. */
export function moveOver(old: usize, next: usize, both: bool): v128 {
  const values = both ? v128.load(next) : v128.load64_zero(next);
  const difference = f64x2.sub(values, both ? v128.load(old) : v128.load64_zero(old));
  storeLanes(old, values, both);
  return difference;
}
