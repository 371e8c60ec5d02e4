// Looks for a lower feasible point along a direction, in ever longer steps, each restored onto the
// constraints. It stops as soon as the objective has risen, so what it finds lies in the site's own valley.
import { axpy, dot, multiplyEntries, normInf } from '../../../linalg';
import { clamp, stepWithin } from '../../box';
import { MOST_VIOLATION } from '../thresholds';
import type { Sides } from './balance';
import type { Restoration } from './restoration';
import type { Site } from './site';
import type { Bend } from './tangent';

const GROWTH = 6;
/** As a share of the variables' natural sizes. */
const FURTHEST = 0.5;

const CORRECTIONS = 8;

/** The walls of a valley: the directions across it, and the multipliers that their curvatures belong to. */
export interface Walls {
  bends: Bend[];
  multipliers: Float64Array;
}

export interface Walk {
  end: 'rose' | 'undefined' | 'open';
  /** The constraints undid most of some step, though to first order they allowed it. */
  pulledBack: boolean;
  betterPoint?: Float64Array;
  undefinedAt?: Float64Array;
}

export class Probe {
  /** Changes in the objective up to `margin` count for nothing. */
  constructor(
    private readonly site: Site,
    private readonly restoration: Restoration,
    private readonly margin: number,
  ) {}

  /** The direction is in the site's units, as is the length of the first step. With `walls`, it follows a valley that curves. */
  walk(direction: Float64Array, first: number, held?: Sides, walls?: Walls): Walk {
    const { site, restoration, margin } = this;
    const { point } = restoration;
    const walk: Walk = { end: 'open', pulledBack: false };
    const length = normInf(direction);
    if (!(length > 0 && length < Infinity)) return walk;
    const move = direction.map((entry, j) => (entry / length) * site.units.variables[j]);
    const last =
      FURTHEST / move.reduce((most, entry, j) => Math.max(most, Math.abs(entry) / site.naturalSize(j)), 0);
    let lowest = site.here.objective;
    for (let t = first; t <= last; t *= GROWTH) {
      this.place(t, move);
      const restored = restoration.restore(held);
      if (restored === 'undefined') return { ...walk, end: restored, undefinedAt: point.x.slice() };
      const distance = this.distance();
      walk.pulledBack ||= distance < 0.1 * t;
      if (restored === 'blocked' || distance > 100 * t) continue;
      // Sent back to within the tolerance of the site, this is the same point.
      if (distance < 0.1 * t && distance < 10 * site.inquiry.tolerance) continue;
      const rose = point.objective > lowest + margin + restoration.uncertainty;
      if (rose && !(walls?.bends.length && this.returnToFloor(walls, lowest, held)))
        return { ...walk, end: 'rose' };
      const doubt = margin + restoration.uncertainty;
      if (point.objective > lowest + doubt) return { ...walk, end: 'rose' };
      if (point.objective < lowest - doubt && this.holdsRows()) {
        lowest = point.objective;
        walk.betterPoint = point.x.slice();
      }
    }
    return walk;
  }

  /** Newton's steps across the valley, while each halves the height above `level`. False if one left the constraints. */
  private returnToFloor({ bends, multipliers }: Walls, level: number, held?: Sides): boolean {
    const { point } = this.restoration;
    const { units } = this.site;
    const [slope, move] = [new Float64Array(point.x.length), new Float64Array(point.x.length)];
    for (let count = 0, height = Infinity; count < CORRECTIONS; count++) {
      if (!(point.objective > level && point.objective - level < height / 2)) break;
      height = point.objective - level;
      point.lagrangianGradient(multipliers, slope);
      multiplyEntries(units.variables, slope, slope);
      move.fill(0);
      for (const { direction, curvature } of bends)
        axpy(-dot(direction, slope) / (curvature * units.objective), direction, move);
      multiplyEntries(units.variables, move, move);
      stepWithin(point.problem, point.x, 1, move, point.x);
      if (this.restoration.restore(held) !== 'feasible') return false;
    }
    return true;
  }

  /** Rounding in huge terms can exceed the limit on violations, and a lower point is no less lower for that. */
  private holdsRows(): boolean {
    const { point } = this.restoration;
    return point.values.every(
      (_, i) => Math.abs(point.excess(i)) <= Math.max(MOST_VIOLATION, 4 * point.rowNoise(i)),
    );
  }

  private place(t: number, move: Float64Array): void {
    const { x, problem } = this.site.here;
    x.forEach((value, j) => {
      this.restoration.point.x[j] = clamp(value + t * move[j], problem.lower[j], problem.upper[j]);
    });
  }

  private distance(): number {
    const { here, units } = this.site;
    const { x } = this.restoration.point;
    return x.reduce((most, value, j) => Math.max(most, Math.abs(value - here.x[j]) / units.variables[j]), 0);
  }
}
