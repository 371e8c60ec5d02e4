// The columns from `first` up to `end` of L D L', stored as in band.ts. accelerate.ts has the rules of this file.
type Count = number;

/** Returns the first column whose pivot is not positive, or `end`. */
export function factorBand(_n: Count, first: Count, end: Count, a: Float64Array, reach: Count): Count {
  for (let j = first; j < end; j++) {
    const at = j * (reach + 1);
    const pivot = a[at];
    if (!(pivot > 0 && pivot < Infinity)) return j;
    for (let k = 1; k <= reach; k++) {
      if (a[at + k] === 0) continue;
      const multiplier = a[at + k] / pivot;
      const column = at + k * reach;
      for (let m = k; m <= reach; m++) a[column + m] -= multiplier * a[at + m];
      a[at + k] = multiplier;
    }
  }
  return end;
}

export function substituteForwards(
  n: Count,
  first: Count,
  end: Count,
  a: Float64Array,
  reach: Count,
  b: Float64Array,
): void {
  for (let j = first; j < end; j++) {
    const at = j * (reach + 1);
    const known = b[j];
    for (let k = j + reach < n ? reach : n - 1 - j; k > 0; k--) b[j + k] -= a[at + k] * known;
    b[j] = known / a[at];
  }
}

export function substituteBackwards(
  n: Count,
  first: Count,
  end: Count,
  a: Float64Array,
  reach: Count,
  b: Float64Array,
): void {
  for (let j = end - 1; j >= first; j--) {
    const at = j * (reach + 1);
    let sum = b[j];
    for (let k = j + reach < n ? reach : n - 1 - j; k > 0; k--) sum -= a[at + k] * b[j + k];
    b[j] = sum;
  }
}
