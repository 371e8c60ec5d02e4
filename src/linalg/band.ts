// A = L D L' in place, for a symmetric positive definite band matrix (Golub and Van Loan, 4.3.5).
import { accelerated, inStretches } from './accelerate';
import { vector } from './allocator';
import * as plain from './band.loops';
import { countWork } from './interrupt';
import { zero } from './vectors';

const loops = accelerated(plain);

export class BandLdl {
  /** Entry (j + k, j) is at `j * (reach + 1) + k`, and must be 0 past the last row. `factor` overwrites it. */
  readonly columns: Float64Array;
  private accepted = 0;

  /** `reach` is the number of diagonals below the main one. */
  constructor(
    readonly size: number,
    readonly reach: number,
  ) {
    // Spare columns let the last ones be treated like the rest.
    this.columns = vector((size + reach) * (reach + 1));
  }

  /** False at the first pivot that is not positive. */
  factor(): boolean {
    const { size, reach, columns } = this;
    this.accepted = inStretches(size, (first, end) => {
      countWork(((end - first) * (reach + 1) ** 2) / 2);
      return loops.factorBand(size, first, end, columns, reach);
    });
    return this.accepted === size;
  }

  /** b = A \ b */
  solve(b: Float64Array): void {
    const { size, reach, columns } = this;
    inStretches(size, (first, end) => {
      loops.substituteForwards(size, first, end, columns, reach, b);
      return end;
    });
    this.substituteBack(b);
  }

  /** After `factor` failed: a direction along which A has no positive curvature. */
  negativeCurvature(out: Float64Array): void {
    zero(out);
    out[this.accepted] = 1;
    this.substituteBack(out);
  }

  private substituteBack(b: Float64Array): void {
    const { size, reach, columns, accepted } = this;
    inStretches(accepted, (first, end) => {
      loops.substituteBackwards(size, accepted - end, accepted - first, columns, reach, b);
      return end;
    });
  }
}
