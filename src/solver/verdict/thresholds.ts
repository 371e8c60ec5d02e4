// Thresholds on which the verdicts and the driver must agree.

/** A point that breaks an equation or a constraint by more is not feasible, whatever that one's size. */
export const MOST_VIOLATION = 1e-6;

/** With more variables, a verdict costs as much as several steps, so it is asked less and tries cheaper ways first. */
export const DEAR_VERDICT = 20_000;

/** The share of the objective's size that may be left to gain at a minimum. */
export function gainShare(tolerance: number): number {
  return tolerance / 1000;
}
