// Saves clearing the result, where one loop adds to each of its entries exactly once.
import { affineIn, valueAt } from '../graph/affine';
import { isConstant, type Storage } from '../graph/node';
import type { Effect } from './effects';

/** The same effects with those additions as assignments, or undefined if there is no such loop. */
export function overwriting(effects: readonly Effect[], out: Storage, size: number): Effect[] | undefined {
  const writes = (effect: Effect): boolean => {
    if (effect.kind === 'loop') return effect.body.some(writes);
    if (effect.kind === 'branch') return effect.yes.some(writes) || effect.no.some(writes);
    return 'target' in effect && effect.target.storage === out;
  };
  const first = effects.find(writes);
  if (first?.kind !== 'loop' || !isConstant(first.loop.from) || !isConstant(first.loop.to)) return undefined;
  const own = first.body.filter(writes);
  const [from, to] = [first.loop.from.value, first.loop.to.value];
  if (own.length * (to - from + 1) !== size) return undefined;
  // With k writes a pass, each must step by k, and on the first pass they must reach entries 0 to k - 1.
  const firstEntries = new Set(
    own.map((effect) => {
      const position = 'target' in effect ? affineIn(first.loop.level, effect.target.args[0]) : undefined;
      return position?.slope === own.length ? valueAt(position, from) : NaN;
    }),
  );
  if (!own.every((_, k) => firstEntries.has(k))) return undefined;
  const body = first.body.map((effect): Effect =>
    'target' in effect && writes(effect) ? { ...effect, kind: 'assign' } : effect,
  );
  return effects.map((effect) => (effect === first ? { ...first, body } : effect));
}
