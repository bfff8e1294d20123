/** Runs a test on the good machine and on a faulty one, and gives their signals frame by frame. */
import type { InputPort, TestTrace } from '../../../../api/atpg.ts';
import { defineTask } from '../../../base/index.ts';
import type { Injection } from './faults.ts';
import { frameOf } from './frame.ts';
import { bitsByPort } from './port-bits.ts';
import { type MarkedDesign, RtlMachine } from './rtl-machine.ts';
import { responseOf, type Sequence } from './simulation.ts';

const MAX_VARIABLES = 200;

function traceTest({
  design,
  ports,
  injection,
  test,
}: {
  design: MarkedDesign;
  ports: InputPort[];
  injection: Injection;
  test: Sequence;
}): TestTrace {
  const { outputs, variables } = design.netlist;
  // A variable has a name in each module that it is wired into; the shortest is the nearest to the top.
  const byBits = new Map(
    [...variables.toSorted((a, b) => b.name.length - a.name.length), ...outputs].map((signal) => [
      signal.bits.join(),
      signal,
    ]),
  );
  const watched = [...byBits.values()]
    .filter((signal) => !outputs.includes(signal))
    .sort((a, b) => a.name.localeCompare(b.name, 'en'))
    .slice(0, MAX_VARIABLES);
  const [good, faulty] = [undefined, injection].map((own) =>
    frameOf(
      new RtlMachine(
        design,
        own,
        watched.flatMap(({ bits }) => bits.toReversed()),
      ),
      ports,
    ),
  );
  const expected = responseOf(good, test);
  const unknown = responseOf(faulty, test);
  const outputBits = outputs.flatMap(({ bits }) => bits);
  const startsAtZero = !expected.some((levels, time) =>
    outputBits.some((_, i) => /01|10/.test(levels[i] + unknown[time][i])),
  );
  const observed = startsAtZero
    ? responseOf(
        faulty,
        test,
        faulty.next.map(() => 0),
      )
    : unknown;

  const shown = [...outputs, ...watched].map(({ name, bits }) => ({ name, width: bits.length }));
  const given = bitsByPort(ports, test);
  const goodValues = bitsByPort(shown, expected);
  const faultyValues = bitsByPort(shown, observed);
  return {
    startsAtZero,
    signals: [
      ...ports.map(({ name, role }, i) => ({ name, role, good: given[i], faulty: given[i] })),
      ...shown.map(({ name }, i) => ({
        name,
        role: i < outputs.length ? ('output' as const) : ('variable' as const),
        good: goodValues[i],
        faulty: faultyValues[i],
      })),
    ],
  };
}

export const traceTestTask = defineTask('traceTest', traceTest);
