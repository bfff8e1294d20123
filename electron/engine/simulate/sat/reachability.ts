/**
 * Proves that a state machine never reaches a bad state, by property-directed reachability, or IC3 (Bradley, 2011).
 * It keeps sets of states that are not reached in 1, 2, 3 and more steps, until two of them are equal. It gives no
 * trace to a bad state, and it gives up at a limit of levels.
 */
import type { Aig } from './aig.ts';
import type { Solver } from './solver.ts';

export interface StateBit {
  variable: number;
  next: number;
  first: number;
}

/** A set of states, as literals of state variables that all hold. */
type Cube = number[];

const negated = (cube: Cube): number[] => cube.map((literal) => literal ^ 1);

export class Reachability {
  private readonly aig: Aig;
  private readonly solver: Solver;
  private readonly bad: number;
  /** The state bits that `bad` depends on over any number of steps, by their nodes. The other variables there are inputs. */
  private readonly bits: Map<number, StateBit>;
  private readonly inputs: number[];
  /** No state of a level's cubes is reached in that many steps. `guard` switches their clauses on. */
  private readonly levels: { guard: number; cubes: Cube[] }[] = [];

  constructor(aig: Aig, solver: Solver, bits: StateBit[], bad: number) {
    this.aig = aig;
    this.solver = solver;
    this.bad = bad;
    const byNode = new Map(bits.map((bit) => [bit.variable >> 1, bit]));
    const support = [...aig.support([bad], (node) => byNode.get(node)?.next)];
    this.bits = new Map(
      support.flatMap((node) => byNode.get(node) ?? []).map((bit) => [bit.variable >> 1, bit]),
    );
    this.inputs = support.filter((node) => aig.isVariable(node) && !byNode.has(node)).map((node) => 2 * node);
    this.addLevel();
    for (const { variable, first } of this.bits.values())
      solver.require([this.levels[0].guard ^ 1, variable ^ first ^ 1]);
  }

  /** True is a proof. False means that `bad` can hold, or that no proof has been found at `mostLevels`. */
  isNeverReached(mostLevels: number): boolean {
    for (let top = 0; top <= mostLevels; top++) {
      while (this.solver.canHold([...this.guardsFrom(top), this.bad]))
        if (top === 0 || !this.block(this.foundCube([this.bad]), top)) return false;
      this.addLevel();
      for (let level = 1; level <= top; level++) {
        for (const cube of this.levels[level].cubes.splice(0))
          if (this.canEnter(cube, level + 1)) this.levels[level].cubes.push(cube);
          else this.exclude(cube, level + 1);
        if (this.levels[level].cubes.length === 0) return true;
      }
    }
    return false;
  }

  /** Shows that the cube is not reached at this level. It gives false if the first state leads into the cube. */
  private block(goal: Cube, top: number): boolean {
    const waiting = [{ cube: goal, level: top }];
    for (let last = waiting.at(-1); last; last = waiting.at(-1)) {
      const { cube, level } = last;
      if (level === 0 || this.hasFirstState(cube)) return false;
      if (this.canEnter(cube, level)) {
        waiting.push({ cube: this.foundCube(this.nextOf(cube)), level: level - 1 });
        continue;
      }
      let wide = this.coreOf(cube);
      let highest = level;
      for (const literal of wide) {
        const wider = wide.filter((other) => other !== literal);
        if (wider.length < wide.length && !this.hasFirstState(wider) && !this.canEnter(wider, level))
          wide = this.coreOf(wider);
      }
      while (highest < top && !this.canEnter(wide, highest + 1)) highest++;
      this.exclude(wide, highest);
      waiting.pop();
    }
    return true;
  }

  /** Says whether a state of the level before, outside the cube, can step into it. */
  private canEnter(cube: Cube, level: number): boolean {
    return this.solver.canHold([...this.guardsFrom(level - 1), ...this.nextOf(cube)], negated(cube));
  }

  /** Gives the solver's state, less the bits without which its inputs still make all of `targets` hold. */
  private foundCube(targets: number[]): Cube {
    const literalsOf = (variables: number[]): number[] =>
      variables.flatMap((variable) => {
        const value = this.solver.valueOf(variable);
        return value === undefined ? [] : [variable ^ value ^ 1];
      });
    const [inputs, state] = [this.inputs, Array.from(this.bits.keys(), (node) => 2 * node)].map(literalsOf);
    if (this.solver.canHold([...inputs, ...state], negated(targets))) return state;
    return state.filter((literal) => this.solver.isInCore(literal));
  }

  private coreOf(cube: Cube): Cube {
    const next = this.nextOf(cube);
    const part = cube.filter((_, i) => this.solver.isInCore(next[i]));
    if (this.hasFirstState(part))
      part.push(...cube.filter((literal) => !this.hasFirstState([literal])).slice(0, 1));
    return part;
  }

  private exclude(cube: Cube, level: number): void {
    for (const lower of this.levels.slice(1, level + 1))
      lower.cubes = lower.cubes.filter((other) => !cube.every((literal) => other.includes(literal)));
    this.levels[level].cubes.push(cube);
    this.solver.require([this.levels[level].guard ^ 1, ...negated(cube)]);
  }

  private addLevel(): void {
    this.levels.push({ guard: this.aig.variable(), cubes: [] });
  }

  private guardsFrom(level: number): number[] {
    return this.levels.slice(level).map(({ guard }) => guard);
  }

  private nextOf(cube: Cube): number[] {
    return cube.map((literal) => (this.bits.get(literal >> 1) as StateBit).next ^ (literal & 1));
  }

  private hasFirstState(cube: Cube): boolean {
    return cube.every((literal) => this.bits.get(literal >> 1)?.first !== (literal & 1));
  }
}
