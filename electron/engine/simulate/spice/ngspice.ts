/** The embedded ngspice. It is slow to start and prints as it goes, so it belongs on a worker thread. */
import type { Simulation } from 'eecircuit-engine';

export class SpiceError extends Error {}

/** Returns a result vector by its lower-case name, such as `time`, `v(a)` or `i(v1)`. */
export type SpiceResult = (name: string) => number[];

/** The simulator never frees a circuit, so it is replaced after this many. */
const DECKS_PER_SIMULATOR = 400;

let simulator: Simulation | undefined;
let deckCount = 0;
let queue: Promise<unknown> = Promise.resolve();

/** `lines` are a deck without its title and `.end`. */
export function runNgspice(lines: string[]): Promise<SpiceResult> {
  const result = queue.then(() => run(lines));
  queue = result.catch(() => undefined);
  return result;
}

async function run(lines: string[]): Promise<SpiceResult> {
  if (!simulator || deckCount % DECKS_PER_SIMULATOR === 0) simulator = await startSimulator();
  // A failed deck answers with the result of the one before, which only the title gives away.
  const title = `deck ${++deckCount} of setscope`;
  simulator.setNetList([title, ...lines, '.end', ''].join('\n'));
  const result = await simulator.runSim();
  const messages = simulator.getError().map((line) => line.trim());
  const complaints = messages.filter((line) =>
    /error|fatal|too small|aborted|unknown|could not|can't/i.test(line),
  );
  const isAborted = messages.some((line) => /simulation\(s\) aborted/.test(line));
  if (isAborted || !result.header.includes(title) || result.dataType !== 'real')
    throw new SpiceError(
      `ngspice failed: ${(complaints.length > 0 ? complaints : messages).slice(0, 3).join(' ')}`,
    );
  const vectors = new Map(result.data.map(({ name, values }) => [name.toLowerCase(), values]));
  return (name) => {
    const values = vectors.get(name);
    if (!values) throw new SpiceError(`ngspice gave no ${name}`);
    return values;
  };
}

/** The text of a file of model cards that the simulator carries. */
export async function embeddedFile(name: string): Promise<string> {
  // The package has no other way to its file system.
  const module = (simulator ??= await startSimulator()).__getSpiceModuleForTests() as {
    FS: { readFile(path: string, options: { encoding: 'utf8' }): string };
  };
  return module.FS.readFile(`/${name}`, { encoding: 'utf8' });
}

async function startSimulator(): Promise<Simulation> {
  const started = new (await import('eecircuit-engine')).Simulation();
  await started.start();
  // Without an earlier result to answer with, a failed deck would never return.
  started.setNetList('start\nv1 a 0 1\nr1 a 0 1\n.op\n.end\n');
  await started.runSim();
  return started;
}
