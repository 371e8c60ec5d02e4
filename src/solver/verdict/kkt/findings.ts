// The verdict on a problem with constraints, in words.
import type { Evidence } from '../../../protocol/run';
import { constraintMark, FALLS, MINIMUM, variableMark } from '../../marks';
import type { Finding } from '../finding';
import { brief, describePlateau, listed, unbounded as unboundedMinimum } from '../minimum/findings';
import { describeFadingConflict } from '../tail/fading-conflict';
import { MOST_VIOLATION } from '../thresholds';
import type { Balance } from './balance';
import type { Conflict } from './conflict';
import type { Plateau } from './plateau';
import type { Runaway } from './runaway';
import type { Site } from './site';

export { DISTANCE, GAIN } from '../minimum/findings';

/** On what grounds a point counts as stationary. */
export type Basis = 'regular' | 'flat' | 'rounding' | 'degenerate' | 'kink';

const ACCURACY: Record<Basis, (distance: number) => string> = {
  regular: (distance) =>
    distance < Number.EPSILON ? 'to full precision' : `to a relative accuracy of about ${brief(distance)}`,
  flat: () => 'so flat that the objective is accurate but the variables may not be',
  rounding: () => 'as accurately as double precision allows',
  degenerate: () => 'where the constraints leave no way on',
  kink: () => 'at a kink',
};

export function solved(
  site: Site,
  balance: Balance,
  { basis, distance, dependent }: { basis: Basis; distance: number; dependent: boolean },
  evidence: Evidence[],
): Finding {
  const warnings = dependent
    ? [
        'The gradients of the active constraints nearly cancel or vanish here, so the multipliers mean little.',
      ]
    : [];
  const message = `Found a feasible local ${MINIMUM}, ${ACCURACY[basis](distance)}.${describeActive(site, balance)}`;
  const shortfall = basis === 'regular' ? undefined : distance / site.inquiry.tolerance;
  return { kind: 'solution', message, evidence, warnings, shortfall, multipliers: balance.reported() };
}

/** Equalities are always active, and go unmentioned. */
function describeActive(site: Site, { reach, multipliers, rowMultipliers }: Balance): string {
  const m = rowMultipliers.length;
  const [rows, bounds]: number[][] = [[], []];
  for (const k of multipliers.keys()) {
    const [lower, upper] = site.limits(k);
    if (lower !== upper && Math.min(-lower, upper) <= reach) (k < m ? rows : bounds).push(k);
  }
  const side = (k: number): string =>
    `${variableMark(k - m)} (${site.limits(k)[0] >= -reach ? 'lower' : 'upper'})`;
  return (
    (rows.length > 0
      ? ` Active ${rows.length > 1 ? 'inequalities' : 'inequality'}: ${listed(rows.map(constraintMark))}.`
      : '') +
    (bounds.length > 0
      ? ` Active ${bounds.length > 1 ? 'bounds' : 'bound'}: ${listed(bounds.map(side))}.`
      : '')
  );
}

export function feasible({ here }: Site, evidence: Evidence[]): Finding {
  const message =
    'Found a point that meets every constraint. The objective is constant, so any such point will do.';
  return { kind: 'solution', message, evidence, multipliers: new Float64Array(here.values.length) };
}

export function searched(margin: number): Evidence {
  return { quantity: 'least gain that the search for a better point would have seen', value: margin };
}

export function notAMinimum({ here, units }: Site, betterPoint: Float64Array, evidence: Evidence[]): Finding {
  const leader = largestAt(betterPoint.map((value, j) => (value - here.x[j]) / units.variables[j]));
  return {
    kind: 'not-a-minimum',
    message:
      `The point is feasible and stationary, but no ${MINIMUM}: the objective ${FALLS} as ${variableMark(leader)} ` +
      'moves within the constraints. Start from another point, or use auto, which leaves such points.',
    evidence,
    betterPoint,
  };
}

export function unbounded({ movers, objective }: Runaway): Finding {
  const finding = unboundedMinimum({ kind: 'unbounded', movers, reached: objective });
  return { ...finding, message: `${finding.message} The constraints hold all along that path.` };
}

export function levelsOff({ here }: Site, variable: number, evidence: Evidence[], from = 0): Finding {
  const message =
    `The objective levels off as ${variableMark(variable)} goes to ${here.x[variable] < from ? '-' : ''}infinity, ` +
    `so there is no ${MINIMUM} that way. Add a bound, or start from another point.`;
  return { kind: 'unfinished', message, evidence };
}

export function onPlateau({ variable, betterPoint }: Plateau): Finding {
  return { kind: 'unfinished', message: describePlateau(variable), evidence: [], betterPoint };
}

export function infeasible(conflict: Extract<Conflict, { kind: 'conflict' }>, evidence: Evidence[]): Finding {
  const { rows, bounds, slope, threshold } = conflict;
  const clash = rows.length > 1 ? 'conflict' : 'cannot be met';
  const within =
    bounds.length > 0
      ? ` within the bounds on ${listed(bounds.map(variableMark))} (a constraint on a single variable counts as a bound)`
      : '';
  return {
    kind: 'infeasible',
    message:
      `No feasible point was found: ${listed(rows.map(constraintMark))} ${clash}${within}. This finding is ` +
      'local: no point close by is feasible, but if any constraint is nonlinear, another start may reach one.',
    evidence: [
      evidence[0],
      { quantity: 'relative slope of the violation at its least', value: slope, threshold },
    ],
  };
}

export function fadingConflict(rows: number[]): Finding {
  return { kind: 'unfinished', message: describeFadingConflict(rows, 'feasible point'), evidence: [] };
}

export function violated({ here }: Site, row: number, evidence: Evidence[]): Finding {
  const message = `The point is not feasible: ${constraintMark(row)} is violated by ${brief(Math.abs(here.excess(row)))}.`;
  return { kind: 'unfinished', message, evidence, shortfall: shortfall(evidence) };
}

export function violatedByScale(site: Site, row: number, evidence: Evidence[]): Finding {
  const finding = violated(site, row, evidence);
  const advice =
    ` That is little beside its terms, of about ${brief(site.units.rows[row])}, but a solution may not violate ` +
    `any constraint by more than ${brief(MOST_VIOLATION)}. Divide both its sides by their size.`;
  return { ...finding, message: finding.message + advice };
}

export function unsettled({ here }: Site, step: Float64Array, evidence: Evidence[]): Finding {
  const kinks = here.problem.smooth
    ? ''
    : ' The problem has kinks or jumps, which these methods handle poorly.';
  const message =
    `The point is feasible, but not shown to be a ${MINIMUM}: ${variableMark(largestAt(step))} is the ` +
    `furthest from settled.${kinks}`;
  return { kind: 'unfinished', message, evidence, shortfall: shortfall(evidence) };
}

export function notFinite(x: Float64Array): Finding {
  const message = 'The objective, a constraint or one of their derivatives is not finite here.';
  return { kind: 'unfinished', message, evidence: [], undefinedAt: x.slice() };
}

export function tooLarge(): Finding {
  const message =
    "The constraints' Jacobian has too many entries to store, so the point could not be checked.";
  return { kind: 'unfinished', message, evidence: [] };
}

function shortfall(evidence: Evidence[]): number {
  return Math.max(...evidence.map(({ value, threshold }) => value / (threshold ?? Infinity) || 0));
}

function largestAt(v: Float64Array): number {
  return v.reduce((most, entry, j) => (Math.abs(entry) > Math.abs(v[most]) ? j : most), 0);
}
