// Residuals or constraints and their derivatives, each compiled on first use.

import type { SparseDerivative, VectorFunction, WeightedSparseHessian } from '../../protocol/problem';
import type { Effect } from '../code/effects';
import { compileBlocks, once } from '../code/kernel';
import { Tangents } from '../derive/forward';
import type { Block } from '../graph/node';
import { peelBlock } from '../graph/peel';
import { colouredHessian } from '../sparse/colouring';
import { hessianPattern } from '../sparse/hessian-pattern';
import { denseJacobianPass, sparseJacobian } from '../sparse/jacobian';
import { boundedSearch, columnReader, scatterDense } from '../sparse/matrix';
import { adjointEffects, clearing, StagePasses, storeEffects, type Compiler } from './passes';

/** Up to here, a product for each column costs less than finding the pattern. */
const FEW_COLUMNS = 4;

/** The blocks' positions are rows, and together they cover each row once, in order. */
export function vectorFunction(compiler: Compiler, blocks: readonly Block[], rows: number): VectorFunction {
  const { graph, size } = compiler;
  const passes = new StagePasses(compiler, () => compiler.stages.neededBy(blocks.map(({ body }) => body)));
  const peeled = once(() => blocks.flatMap((block) => peelBlock(graph, block)));
  const store = (block: Block): Effect[] => storeEffects(graph, block, graph.out);
  const adjoints = (block: Block): Effect[] => adjointEffects(graph, block, graph.w);
  const values = once(() => compileBlocks(peeled(), store));
  const tangents = once(() =>
    compileBlocks(peeled(), (block) => new Tangents(graph).ofEffects(store(block))),
  );
  const transpose = once(() => clearing(size, compileBlocks(peeled(), adjoints)));
  const second = once(() =>
    clearing(
      size,
      compileBlocks(peeled(), (block) => new Tangents(graph).ofEffects(adjoints(block))),
    ),
  );
  const sparse = boundedSearch((maxEntries): SparseDerivative | undefined =>
    sparseJacobian(compiler, passes, blocks, rows, maxEntries),
  );

  function jacobianProduct(x: Float64Array, v: Float64Array, out: Float64Array): void {
    passes.tangents()(x, undefined, v);
    tangents()(x, out, v);
  }

  function hessianProduct(x: Float64Array, weights: Float64Array, v: Float64Array, out: Float64Array): void {
    passes.secondOrder(second(), x, out, v, weights);
  }

  const jacobian = once((): VectorFunction['jacobian'] => {
    if (passes.needed().length === 0) return clearing(rows * size, denseJacobianPass(compiler, peeled()));
    const known = size > FEW_COLUMNS ? sparse(rows * size) : undefined;
    if (known) return scatterDense(known);
    const read = columnReader(rows, size);
    return (x, out) =>
      read(
        (v, column) => jacobianProduct(x, v, column),
        (j, column) => {
          for (let i = 0; i < rows; i++) out[i * size + j] = column[i];
        },
      );
  });

  return {
    rows,
    evaluate(x, out) {
      passes.values()(x);
      values()(x, out);
    },
    jacobianProduct,
    transposeProduct: (x, w, out) => passes.firstOrder(transpose(), x, out, w),
    jacobian: (x, out) => jacobian()(x, out),
    sparseJacobian: sparse,
    hessianProduct,
    sparseHessian: boundedSearch((maxEntries): WeightedSparseHessian | undefined => {
      const pattern = hessianPattern(compiler, blocks, maxEntries);
      if (!pattern) return undefined;
      const fill = once(() => colouredHessian(pattern));
      return { pattern, fill: (x, w, entries) => fill()((v, out) => hessianProduct(x, w, v, out), entries) };
    }),
  };
}
