// Loads and stores for two passes at once. The accesses to one array that move by the same step share an address.
import type { Storage } from '../graph/node';
import { access, apply, type Code, CORE, integer, straddle } from './encoding';
import type { Access } from './plan';
import { read, type Writer } from './writer';

/** Additions to entries this many passes apart, or fewer, are joined in registers. */
const LONGEST_DELAY = 4;

/** `offset` is the lowest that a turn reaches, since an instruction can only add to an address. */
export type Stream = Access;

/** Passes in one turn of the loop. The pairs' chains of arithmetic overlap, where one alone would wait. */
export const TURN = 4;

/** An amount for each pair of a turn. */
type Addition = Access & { amounts: Code[] };

/** The same access, so many passes on. */
export function later({ storage, slope, offset }: Access, passes: number): Access {
  return { storage, slope, offset: offset + slope * passes };
}

export function streamsOf(accesses: Access[]): Stream[] {
  const streams: Stream[] = [];
  for (const { storage, slope, offset } of accesses) {
    const lowest = offset + Math.min(slope, 0) * (TURN - 1);
    const stream = streams[indexIn(streams, storage, slope)];
    if (stream) stream.offset = Math.min(stream.offset, lowest);
    else streams.push({ storage, slope, offset: lowest });
  }
  return streams;
}

function indexIn(streams: Stream[], storage: Storage, slope: number): number {
  return streams.findIndex((stream) => stream.storage === storage && stream.slope === slope);
}

export class Memory {
  /** What is still to be added when the loop ends. */
  readonly epilogue: Code[] = [];

  /** The address of stream k is parameter `firstParameter + k`. */
  constructor(
    private readonly writer: Writer,
    private readonly streams: Stream[],
    private readonly firstParameter: number,
  ) {}

  load(place: Access): Code {
    const { address, low, high } = this.locate(place);
    if (place.slope === 1) return access('load', low, address);
    return [access('loadLane', high, address, access('loadLow', low, address)), 1];
  }

  store(place: Access, value: Code): void {
    const { address, low, high } = this.locate(place);
    const { writer } = this;
    if (place.slope === 1) return void writer.body.push(access('store', low, address, value));
    const lanes = writer.keep(value);
    writer.body.push(
      access('storeLane', low, address, lanes),
      0,
      access('storeLane', high, address, lanes),
      1,
    );
  }

  /**
   * A load that overlaps a store just made must wait for it. So what one pass adds to the entries of later
   * passes is handed on in registers, and each entry is loaded and stored once.
   */
  increase(additions: Addition[]): void {
    const { writer } = this;
    for (const { place, links } of chainsOf(additions)) {
      let handed: Code[] | undefined;
      for (let delay = links.length - 1; delay >= 0; delay--) {
        const terms = handed ? [handed, ...(links[delay] ?? [])] : links[delay];
        const totals = terms.reduce((sums, amounts) => sums.map((sum, k) => apply('add', sum, amounts[k])));
        if (delay > 0) handed = this.handOn(totals.map(writer.keep, writer), later(place, delay - 1));
        else totals.forEach((total, k) => this.add(later(place, 2 * k), total));
      }
    }
  }

  private add(place: Access, amount: Code): void {
    this.store(place, apply('add', this.load(place), amount));
  }

  advance(): void {
    this.streams.forEach(({ slope }, k) => {
      const address = read(this.firstParameter + k);
      this.writer.set(address, [address, integer(8 * TURN * slope), CORE.add]);
    });
  }

  /** The value of one pass earlier. That of the very last pass goes to `owed`, as the next pass would see it. */
  private handOn(values: Code[], owed: Access): Code[] {
    const { writer } = this;
    const previous = writer.variable();
    const delayed = values.map((value, k) => writer.keep(straddle(values[k - 1] ?? previous, value)));
    writer.set(previous, values[values.length - 1]);
    const { address, low } = this.locate(owed);
    // By then a falling address may have wrapped round, which only an addition undoes.
    const entry = [address, integer(low), CORE.add];
    const total = apply('add', access('loadBoth', 0, entry), previous);
    this.epilogue.push(access('storeLane', 0, entry, total), 1);
    return delayed;
  }

  private locate({ storage, slope, offset }: Access): { address: Code; low: number; high: number } {
    const k = indexIn(this.streams, storage, slope);
    const low = 8 * (offset - this.streams[k].offset);
    return { address: read(this.firstParameter + k), low, high: low + 8 * slope };
  }
}

interface Chain {
  place: Access;
  /** At index d, the amounts that go to the entry that `place` reaches d passes later. */
  links: Code[][][];
}

function chainsOf(additions: Addition[]): Chain[] {
  const chains: Chain[] = [];
  for (const addition of additions.toSorted((a, b) => a.offset / a.slope - b.offset / b.slope)) {
    const delayIn = ({ place }: Chain): number => (addition.offset - place.offset) / place.slope;
    let chain = chains.find(
      (other) =>
        other.place.storage === addition.storage &&
        other.place.slope === addition.slope &&
        Number.isInteger(delayIn(other)) &&
        delayIn(other) < other.links.length + LONGEST_DELAY,
    );
    if (!chain) chains.push((chain = { place: addition, links: [] }));
    (chain.links[delayIn(chain)] ??= []).push(addition.amounts);
  }
  return chains;
}
