// A function on pairs of doubles, under construction.
import { apply, type Code, CORE, pair, unsigned } from './encoding';

/** The code that reads a local. */
export type Local = readonly [get: number, index: Code];

export class Writer {
  /** What runs once before the loop, and on each turn of it. */
  readonly prologue: Code[] = [];
  readonly body: Code[] = [];
  readonly imported: string[] = [];
  pairs = 0;
  private readonly constants = new Map<number, Code>();

  constructor(private readonly parameters: number) {}

  /** A new local, which starts as `initial` or as zero. */
  variable(initial?: Code): Local {
    const local = read(this.parameters + this.pairs++);
    if (initial) this.prologue.push(assign(local, initial));
    return local;
  }

  /** Computes a value now, to be used any number of times. */
  keep(value: Code): Local {
    const local = this.variable();
    this.set(local, value);
    return local;
  }

  set(local: Local, value: Code): void {
    this.body.push(assign(local, value));
  }

  /** What `write` adds runs only when either lane of the mask is set. */
  when<Result>(mask: Code, write: () => Result): Result {
    this.body.push(apply('anyTrue', mask), CORE.if, CORE.noResult);
    const result = write();
    this.body.push(CORE.end);
    return result;
  }

  /** Calls a function of JavaScript's `Math` on one double. */
  call(name: keyof Math & string, argument: Code): Code {
    if (!this.imported.includes(name)) this.imported.push(name);
    return [argument, CORE.call, this.imported.indexOf(name)];
  }

  constant(value: number): Code {
    let local = this.constants.get(value);
    if (!local) this.constants.set(value, (local = this.variable(pair(value))));
    return local;
  }
}

export function read(local: number): Local {
  return [CORE.get, unsigned(local)];
}

function assign(local: Local, value: Code): Code {
  return [value, CORE.set, local[1]];
}
