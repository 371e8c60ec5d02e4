// An objective and its derivatives, each compiled on first use.
import type { ScalarFunction, SparseDerivative } from '../../protocol/problem';
import type { Effect } from '../code/effects';
import { compile, once, type Kernel } from '../code/kernel';
import { overwriting } from '../code/overwrite';
import { Tangents } from '../derive/forward';
import { reverse } from '../derive/reverse';
import type { Node } from '../graph/node';
import { peelSums } from '../graph/peel';
import { colouredHessian } from '../sparse/colouring';
import { hessianPattern } from '../sparse/hessian-pattern';
import { boundedSearch, columnReader, scatterDense } from '../sparse/matrix';
import { clearing, StagePasses, type Compiler } from './passes';

/** Up to here, a product for each column costs less than finding the pattern. */
const FEW_COLUMNS = 12;

export function scalarFunction(compiler: Compiler, body: Node): ScalarFunction {
  const { graph, size } = compiler;
  const passes = new StagePasses(compiler, () => compiler.stages.neededBy([body]));
  const peeled = once(() => peelSums(graph, body));
  const value = once(() => compile([{ kind: 'return', value: peeled() }]));
  const intoResult = (effects: Effect[]): Kernel => {
    const direct = overwriting(effects, graph.out, size);
    return direct ? compile(direct) : clearing(size, compile(effects));
  };
  const gradient = once(() =>
    intoResult([...reverse(graph, peeled(), { withValue: true }), { kind: 'return', value: peeled() }]),
  );
  const product = once(() => intoResult(new Tangents(graph).ofEffects(reverse(graph, peeled()))));

  function hessianProduct(x: Float64Array, v: Float64Array, out: Float64Array): void {
    passes.secondOrder(product(), x, out, v);
  }

  const sparseHessian = boundedSearch((maxEntries): SparseDerivative | undefined => {
    const pattern = hessianPattern(compiler, [{ context: [], position: graph.zero, body }], maxEntries);
    if (!pattern) return undefined;
    const fill = once(() => colouredHessian(pattern));
    return { pattern, fill: (x, values) => fill()((v, out) => hessianProduct(x, v, out), values) };
  });

  const hessian = once((): ScalarFunction['hessian'] => {
    const sparse = size > FEW_COLUMNS ? sparseHessian((size * size) / 4) : undefined;
    if (sparse) return scatterDense(sparse);
    const read = columnReader(size, size);
    return (x, out) =>
      read(
        (v, column) => hessianProduct(x, v, column),
        (j, column) => {
          for (let i = j; i < size; i++) out[i * size + j] = out[j * size + i] = column[i];
        },
      );
  });

  return {
    value(x) {
      passes.values()(x);
      return value()(x);
    },
    gradient: (x, out) => passes.firstOrder(gradient(), x, out),
    hessianProduct,
    hessian: (x, out) => hessian()(x, out),
    sparseHessian,
  };
}
