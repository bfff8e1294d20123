/**
 * The SAT solver CaDiCaL, over an and-inverter graph that may go on growing. The solver gets the clauses of a
 * literal's cone, by the encoding of Tseitin (1968), when the literal is first used. Past a deadline it gives no
 * answer.
 */
import type { Cadical } from 'cadical-wasm';
import { getOrInsert } from '../../base/index.ts';
import { type Aig, TRUE } from './aig.ts';

class OutOfTime extends Error {}

export class Solver {
  private readonly aig: Aig;
  private readonly cadical: Cadical;
  private readonly deadlineMs: number;
  private readonly encoded = new Set<number>();
  /** The solver's variable for each node; they are dense, since it decides them all. */
  private readonly variables = new Map<number, number>();

  constructor(aig: Aig, cadical: Cadical, deadlineMs: number) {
    this.aig = aig;
    this.cadical = cadical;
    this.deadlineMs = deadlineMs;
    cadical.setTerminate(() => performance.now() > deadlineMs);
    this.require([TRUE]);
  }

  /** One of the literals must hold from now on. */
  require(clause: number[]): void {
    this.cadical.addClause(clause.map((literal) => this.use(literal)));
  }

  /** Whether all of `assumed` can hold, with one of `clause` if it is given. */
  canHold(assumed: number[], clause?: number[]): boolean {
    const assumptions = assumed.map((literal) => this.use(literal));
    if (performance.now() > this.deadlineMs) throw new OutOfTime();
    if (clause) this.cadical.constrain(clause.map((literal) => this.use(literal)));
    const status = this.cadical.solve({ assumptions });
    if (status === 'unknown') throw new OutOfTime();
    return status === 'satisfiable';
  }

  /** Gives a variable's value, after `canHold` has said yes. One that played no part is undefined. */
  valueOf(variable: number): number | undefined {
    return this.variables.has(variable >> 1)
      ? Number(this.cadical.value(this.numberOf(variable)))
      : undefined;
  }

  /** Says whether an assumption is in the unsatisfiable core, after `canHold` has said no. */
  isInCore(assumption: number): boolean {
    return this.cadical.failed(this.numberOf(assumption));
  }

  private numberOf(literal: number): number {
    const variable = getOrInsert(this.variables, literal >> 1, () => this.variables.size + 1);
    return literal & 1 ? -variable : variable;
  }

  private use(root: number): number {
    const { aig, cadical } = this;
    aig.walk(root, this.encoded, (node) => {
      if (aig.isVariable(node)) return;
      const [own, a, b] = [2 * node, aig.fanins[2 * node], aig.fanins[2 * node + 1]].map((each) =>
        this.numberOf(each),
      );
      cadical.addClauses([
        [-own, a],
        [-own, b],
        [own, -a, -b],
      ]);
    });
    return this.numberOf(root);
  }
}

/** Runs `work` with a solver of its own. The deadline is on the clock of `performance.now`. */
export type Solve = <T>(aig: Aig, deadlineMs: number, work: (solver: Solver) => T) => T | 'timedOut';

export async function loadSolver(): Promise<Solve> {
  const library = await import('cadical-wasm');
  const loaded = await library.loadCadical();
  return (aig, deadlineMs, work) => {
    const cadical = new library.Cadical(loaded, { quiet: true });
    try {
      return work(new Solver(aig, cadical, deadlineMs));
    } catch (error) {
      if (error instanceof OutOfTime) return 'timedOut';
      throw error;
    } finally {
      cadical.dispose();
    }
  };
}
