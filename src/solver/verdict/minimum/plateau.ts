// A variable on which a smooth f has no slope and no curvature at all is either one that does not matter,
// or one whose effect has underflowed, as for a peak that lies far from the data. Looking far away tells which.
import { project } from '../../box';
import type { Site } from './site';
import { FLAT_DISTANCE } from './standard';

export type FlatVariables =
  | { kind: 'none' }
  | { kind: 'irrelevant'; variables: number[] }
  | { kind: 'plateau'; variable: number; lowerPoint?: Float64Array };

const MOST_EXAMINED = 20;
const FACTORS = [0.5, 2, 0.1, 10, 1e-2, 1e2, 1e-4, 1e4, 0, -1];
/** Finds a bell whose width is a two-thousandth of the range, since it shows for some six widths on each side. */
const RANGE_SAMPLES = 200;
/** With more variables, that many evaluations would cost more than the run. */
const MOST_SCANNED_VARIABLES = 1000;

export function examineFlatVariables(site: Site, origin: Float64Array): FlatVariables {
  const { problem, x, trial } = site;
  const valueWith = (i: number, value: number): number => {
    trial.set(x);
    trial[i] = value;
    return problem.objective.value(project(problem, trial));
  };
  const irrelevant: number[] = [];
  let examined = 0;
  for (let i = site.held.indexOf(1); i >= 0 && examined < MOST_EXAMINED; i = site.held.indexOf(1, i + 1)) {
    if (!site.isFlat(i)) continue;
    examined++;
    const near = 1e-3 * site.size(i);
    const { noise } = site;
    const differs = (value: number): boolean => Math.abs(value - site.objective) > noise;
    if (differs(valueWith(i, x[i] + near)) && differs(valueWith(i, x[i] - near))) continue;

    const places = [origin[i], ...FACTORS.map((factor) => factor * (x[i] || 1))];
    const values = places.map((place) => valueWith(i, place));
    const risesTowards = (sign: number): boolean =>
      places.some((place, k) => sign * (place - x[i]) > 0 && values[k] > site.objective + noise);
    if (problem.smooth && !(risesTowards(-1) && risesTowards(1))) {
      for (const place of acrossRange(site, i)) {
        places.push(place);
        values.push(valueWith(i, place));
      }
    }
    const changed = values.filter((value) => differs(value) && Number.isFinite(value));
    if (changed.length === 0) irrelevant.push(i);
    if (changed.length === 0 || !problem.smooth) continue;
    const plateauTo = (place: number): FlatVariables => {
      valueWith(i, place);
      return { kind: 'plateau', variable: i, lowerPoint: trial.slice() };
    };
    const lowest = Math.min(...changed);
    if (lowest < site.objective) return plateauTo(places[values.indexOf(lowest)]);
    // 1 + x^8 at 0 is higher on both sides. A tail is not, and goes on falling unseen as far as its bound.
    const end = [problem.lower[i], problem.upper[i]].find(
      (bound, side) => Math.abs(bound - x[i]) > FLAT_DISTANCE * site.size(i) && !risesTowards(2 * side - 1),
    );
    if (end !== undefined) return Number.isFinite(end) ? plateauTo(end) : { kind: 'plateau', variable: i };
  }
  const together = examined > 1 && problem.smooth ? examineTogether(site) : undefined;
  return (
    together ?? (irrelevant.length > 0 ? { kind: 'irrelevant', variables: irrelevant } : { kind: 'none' })
  );
}

/**
 * Far from the peak of exp(-x^2 - y^2), no variable alone can bring it back. The weights of a logistic model
 * that separates its data can grow for ever, but only in proportion.
 */
function examineTogether(site: Site): FlatVariables | undefined {
  const { problem, x, objective, noise } = site;
  const variable = x.findIndex((value, i) => value !== 0 && site.isFlat(i));
  if (variable < 0) return undefined;
  const scaled = (factor: number): Float64Array =>
    project(
      problem,
      x.map((value, i) => (site.isFlat(i) ? factor * value : value)),
    );
  const rises = FACTORS.map((factor) => problem.objective.value(scaled(factor)) - objective);
  const lower = rises.findIndex((rise) => rise < -noise && rise > -Infinity);
  if (lower >= 0) return { kind: 'plateau', variable, lowerPoint: scaled(FACTORS[lower]) };
  const levelOutwards = FACTORS.every((factor, k) => factor < 1 || rises[k] <= noise);
  const risesInwards = FACTORS.some((factor, k) => factor >= 0 && rises[k] > noise);
  const open = scaled(1e4)[variable] === 1e4 * x[variable];
  return levelOutwards && risesInwards && open ? { kind: 'plateau', variable } : undefined;
}

/** Evenly from bound to bound, where the variable has both. */
function acrossRange({ problem: { lower, upper, size } }: Site, i: number): number[] {
  const range = upper[i] - lower[i];
  if (range === Infinity || size > MOST_SCANNED_VARIABLES) return [];
  return Array.from({ length: RANGE_SAMPLES + 1 }, (_, k) => lower[i] + (range * k) / RANGE_SAMPLES);
}
