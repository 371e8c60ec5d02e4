// The thresholds that a point is held to. All are relative: to the size of a variable, or to the size of
// f. Where that size is zero at the solution, it is the fall since the start, capped at 1.
import type { Inquiry } from '../finding';
import { gainShare } from '../thresholds';

/** How far from a minimum that is flat to second order a point may be: x^8 is 1e-10 at 0.056. */
export const FLAT_DISTANCE = 0.06;
/** The papers' thresholds on the gradient leave x^8 this far from its minimum. */
const OWN_RULE_DISTANCE = 0.25;

export class Standard {
  /** The relative distance to the minimum that always suffices. */
  readonly distance: number;
  /** The same, where rounding is what prevents a better answer. */
  readonly roundingDistance: number;
  /** The share of f's size that may be left to gain. */
  readonly gainShare: number;

  constructor(private readonly inquiry: Inquiry) {
    const { tolerance, occasion } = inquiry;
    const ownRule = occasion === 'own-rule';
    this.distance = ownRule ? OWN_RULE_DISTANCE : tolerance;
    this.roundingDistance = occasion === 'exhausted' ? Math.sqrt(Math.max(tolerance, 1e-8)) : this.distance;
    this.gainShare = ownRule ? Math.max(tolerance, 1e-6) : gainShare(tolerance);
  }

  /** The cap keeps a start at which f is huge from making every later change look small. */
  readonly objectiveScale = (objective: number): number => {
    const { origin, occasion, tolerance } = this.inquiry;
    const fall = Math.max(Math.abs(origin.objective - objective), Math.abs(objective));
    return Math.min(fall, occasion === 'exhausted' ? Math.max(1, tolerance * Math.min(fall, 1e15)) : 1);
  };

  /** As when a variance goes to zero in a likelihood: rounding may hide digits of f, but not its leading ones. */
  isAbyss(objective: number, gain: number): boolean {
    const fall = this.inquiry.origin.objective - objective;
    return objective < 0 && gain > 1e-3 * Math.max(-objective, fall, 1e-3);
  }

  allowedGain(objective: number): number {
    return this.gainShare * Math.max(Math.abs(objective), this.objectiveScale(objective));
  }
}
