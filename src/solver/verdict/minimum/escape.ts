// Looks for a way down from a stationary point: along negative curvature, along the directions in which
// f curves least, and along variables that it ignores to second order. The only proof that it accepts is
// a lower point, so rounding in the Hessian cannot turn a minimum into a saddle.
import { axpy, dot, multiplyEntries, Random, scale, vector } from '../../../linalg';
import { isBlocked, isOpen, project } from '../../box';
import type { Location } from './location';
import { turnDownhill } from './lowest-ray';
import type { Site } from './site';
import { FLAT_DISTANCE } from './standard';

export interface Escape {
  point: Float64Array;
  /** The variable that moves most on the way. */
  leader: number;
}

/** Problems up to this size are also probed along each axis, where the Hessian may not be the whole story. */
const MOST_AXES = 40;
/** A large constant in f can hide a fall until far away. */
const NEGATIVE_REACH = 1e9;
/** Turning a direction takes dozens of gradients. */
const MOST_TURNED = 1000;
const CORRECTIONS = 8;
/** A relative step so short that a slope at a bound outweighs any curvature. */
const AT_ONCE = 1e-10;
/** A variable at zero has no size, so level ground is followed until the units cannot be to blame. */
const REACH_FROM_ZERO = 1e15;

export class EscapeSearch {
  private readonly random = new Random(3);
  private readonly direction: Float64Array;
  private correction?: Float64Array;

  /** A fall of less than `negligible` counts only if it is far away. */
  constructor(
    private readonly site: Site,
    private readonly location: Pick<Location, 'distance' | 'gain'>,
    private readonly negligible: number,
  ) {
    // The step has served its purpose, and at a million variables memory counts.
    this.direction = site.step;
  }

  find(): Escape | undefined {
    const { site } = this;
    const hasFlat = site.held.includes(1) && site.held.some((held, i) => held === 1 && site.isFlat(i));
    const doubtful = hasFlat || !site.definite || !site.problem.smooth;
    return (
      (site.definite ? undefined : this.alongNegativeCurvature()) ??
      this.repeat(site.system.factored && site.x.length <= 1000 ? 3 : 1, () => this.alongLeastCurvature()) ??
      this.offZeroBounds() ??
      (hasFlat ? this.repeat(6, () => this.alongRandom((i) => site.isFlat(i))) : undefined) ??
      (doubtful ? (this.alongAxes() ?? this.repeat(6, () => this.alongRandom())) : undefined)
    );
  }

  private repeat(count: number, attempt: () => Escape | undefined): Escape | undefined {
    for (let k = 0; k < count; k++) {
      const escape = attempt();
      if (escape) return escape;
    }
    return undefined;
  }

  /** If bounds block the direction, the variables on them are held and the rest are tried alone. */
  private alongNegativeCurvature(): Escape | undefined {
    const { site, direction } = this;
    const { x, held, problem } = site;
    direction.set(site.negative);
    const escape = this.bothWays(NEGATIVE_REACH, true) ?? this.repeat(3, () => this.alongLeastCurvature());
    if (escape) return escape;
    let changed = false;
    for (let i = 0; i < x.length; i++) {
      if (held[i] || (x[i] > problem.lower[i] && x[i] < problem.upper[i])) continue;
      held[i] = 1;
      changed = true;
    }
    if (!changed) return undefined;
    site.findStep();
    return site.definite ? undefined : this.alongNegativeCurvature();
  }

  /** Inverse iteration from a random vector, kept to the moves that the bounds allow. */
  private alongLeastCurvature(): Escape | undefined {
    const { site, direction } = this;
    const { system, problem, x } = site;
    this.drawDirection();
    const rounds = !system.factored ? 1 : site.definite ? 3 : 20;
    for (let round = 0; round < rounds; round++) {
      if (site.definite) site.divideBySquaredSizes(direction);
      else multiplyEntries(system.weights, direction, direction);
      if (!system.solve(direction, direction)) {
        system.negativeDirection(direction);
        return this.bothWays(NEGATIVE_REACH, false);
      }
      if (!system.factored) break;
      for (let i = 0; i < x.length; i++) if (isBlocked(problem, x, i, direction[i])) direction[i] = 0;
      if (!site.normalise(direction)) return undefined;
    }
    return this.bothWays(1, system.factored);
  }

  private alongRandom(chosen?: (i: number) => boolean): Escape | undefined {
    this.drawDirection(chosen);
    if (this.direction.length <= MOST_TURNED) turnDownhill(this.site, this.direction);
    return this.bothWays(1, this.site.system.factored && this.site.problem.smooth);
  }

  /** x^0.3 y^0.4 has no slope along either axis at its corner, and an infinite one between them. */
  private offZeroBounds(): Escape | undefined {
    const { site, direction } = this;
    const { x, problem } = site;
    if (isOpen(problem)) return undefined;
    for (let i = 0; i < x.length; i++) direction[i] = x[i] === 0 && problem.lower[i] === 0 ? site.size(i) : 0;
    if (!site.normalise(direction)) return undefined;
    const falls = site.tryStep(AT_ONCE, direction) < site.objective && site.trialSlope(direction) < 0;
    return falls ? this.descend(1, false) : undefined;
  }

  private alongAxes(): Escape | undefined {
    let axis = 0;
    return this.repeat(Math.min(this.direction.length, MOST_AXES), () => {
      this.direction.fill(0)[axis++] = 1;
      return this.bothWays(1, false);
    });
  }

  /** Random, and into the box. */
  private drawDirection(chosen?: (i: number) => boolean): void {
    const { site, direction } = this;
    const open = isOpen(site.problem);
    this.random.fillSigned(direction);
    site.multiplyBySizes(direction);
    if (open && !chosen && !site.held.includes(1)) return;
    for (let i = 0; i < direction.length; i++) {
      const usable = (!chosen || chosen(i)) && (!site.held[i] || site.gradient[i] === 0);
      const move = usable ? direction[i] : 0;
      direction[i] = !open && isBlocked(site.problem, site.x, i, move) ? -move : move;
    }
  }

  private bothWays(reach: number, followValley: boolean): Escape | undefined {
    if (!this.site.normalise(this.direction)) return undefined;
    const forwards = this.descend(reach, followValley);
    if (forwards) return forwards;
    scale(-1, this.direction);
    return this.descend(reach, followValley);
  }

  /** Goes outwards until f rises, so that it cannot cross into the basin of another minimum. */
  private descend(reach: number, followValley: boolean): Escape | undefined {
    const { site, direction, location } = this;
    const leader = site.leader(direction);
    const furthest = site.x[leader] === 0 ? REACH_FROM_ZERO : reach;
    let { noise } = site;
    let lowest = site.objective;
    let found: Float64Array | undefined;
    for (let radius = this.firstRadius(); radius <= furthest; radius *= radius < 1e-3 ? 10 : 3) {
      let objective = site.tryStep(radius, direction);
      if (radius < 1e-3 && this.isRounding(objective - lowest, radius))
        noise = Math.max(noise, 2 * (objective - lowest));
      if (followValley && site.system.factored && objective > lowest + noise) {
        objective = this.returnToValley(objective, lowest + noise);
      }
      if (!(objective <= lowest + noise && objective > -Infinity)) break;
      if (objective >= lowest) continue;
      lowest = objective;
      const fall = site.objective - objective - 2 * noise - 4 * location.gain;
      if (fall > (radius > FLAT_DISTANCE ? 0 : this.negligible)) found = site.trial.slice();
      if (found && radius >= 1) break;
    }
    return found && { point: found, leader };
  }

  /** A rise that the slope at the trial cannot explain. Terms that cancel exactly at the site hid that noise. */
  private isRounding(rise: number, radius: number): boolean {
    const { site, direction } = this;
    return (
      site.problem.smooth &&
      rise <= this.negligible &&
      rise > 100 * radius * Math.abs(site.trialSlope(direction))
    );
  }

  /** Beyond the uncertainty of the point, and far enough for ordinary curvature to show above the noise. */
  private firstRadius(): number {
    const { site, direction } = this;
    multiplyEntries(site.system.weights, direction, site.trial);
    const curvature = dot(site.trial, direction);
    // With no curvature, nothing says how near the next term takes over.
    const visible = curvature > 0 ? Math.sqrt((100 * site.noise) / curvature) : 0;
    return Math.min(Math.max(10 * this.location.distance, visible < 1e-4 ? visible : 1e-4, 1e-12), 0.5);
  }

  /** Newton steps across the direction, which bring the trial back to the floor of a curved valley. */
  private returnToValley(objective: number, target: number): number {
    const { site, direction } = this;
    const { trial, trialGradient, problem } = site;
    const correction = (this.correction ??= vector(direction.length));
    const normal = direction.map((move, i) => (site.held[i] ? 0 : move / site.size(i) ** 2));
    const overlap = dot(normal, direction);
    let lowest = objective;
    for (let count = 0; count < CORRECTIONS && lowest > target; count++) {
      for (let i = 0; i < trial.length; i++) correction[i] = site.held[i] ? 0 : trialGradient[i];
      if (overlap > 0) axpy(-dot(correction, direction) / overlap, normal, correction);
      site.system.solve(correction, correction);
      if (overlap > 0) axpy(-dot(normal, correction) / overlap, direction, correction);
      axpy(-1, correction, trial);
      const corrected = problem.objective.gradient(project(problem, trial), trialGradient);
      if (!(corrected - target < 0.5 * (lowest - target))) return objective;
      lowest = corrected;
    }
    return lowest;
  }
}
