/** These calls find test sequences for behavioural faults in RTL, and trace them. */
import { z } from 'zod';
import { designRequest, exported, warnings } from './analysis.ts';
import { statistics } from './statistics.ts';

export const FAULT_KINDS = [
  'stuck-then',
  'stuck-else',
  'dead-clause',
  'assignment',
  'micro-op',
  'stuck-data',
] as const;

/** `noneFound` means that no test of up to `frames` frames exists. */
export const FAULT_STATUSES = ['detected', 'undetectable', 'noneFound', 'timedOut'] as const;

export const DEFAULT_ATPG = { frames: 40, timeoutS: 10 };

const port = z.object({ name: z.string(), width: z.int() });

/** A frame sets the `data` inputs, then each `control` in turn, and then gives an edge to each clock whose bit is 1. */
const input = port.extend({ role: z.enum(['data', 'control', 'rising', 'falling']) });

/** A string for each frame, with the ports' bits in order and the most significant first. An x is not checked. */
const test = z.object({ inputs: z.array(z.string()), outputs: z.array(z.string()) });

const fault = z.object({
  /** It stays the same while the source does. */
  id: z.int(),
  kind: z.enum(FAULT_KINDS),
  file: z.string(),
  line: z.int(),
  text: z.string(),
  effect: z.string(),
  status: z.enum(FAULT_STATUSES),
  /** A place in `tests`, and how many of its frames it takes. */
  test: z.int().optional(),
  frames: z.int().optional(),
});

const atpgResult = z.object({
  name: z.string(),
  frames: z.int(),
  seconds: z.number(),
  warnings,
  statistics,
  testbench: exported,
  inputs: z.array(input),
  outputs: z.array(port),
  faults: z.array(fault),
  tests: z.array(test),
});
const traceResult = z.object({
  /** A fault that shows differently from each power-up state is traced from the one that is all 0. */
  startsAtZero: z.boolean(),
  /** At the end of each frame. */
  signals: z.array(
    z.object({
      name: z.string(),
      role: z.enum([...input.shape.role.options, 'output', 'variable']),
      good: z.array(z.string()),
      faulty: z.array(z.string()),
    }),
  ),
});

export const ATPG_CALLS = {
  atpg: {
    request: designRequest.extend({
      kinds: z.array(z.enum(FAULT_KINDS)).min(1).optional(),
      /** The longest test, and the time for one fault. */
      frames: z.int().min(1).max(5000).optional(),
      timeoutS: z.number().positive().max(86_400).optional(),
    }),
    result: atpgResult,
  },
  exportMutants: {
    request: designRequest.extend({ faults: z.array(z.int()) }),
    result: z.object({ mutants: z.array(exported) }),
  },
  traceTest: {
    request: designRequest.extend({
      fault: z.int(),
      inputs: z
        .array(z.string().regex(/^[01]*$/, 'expected only the bits 0 and 1'))
        .min(1)
        .max(5000),
    }),
    result: traceResult,
  },
};

export type FaultKind = (typeof FAULT_KINDS)[number];
export type FaultStatus = (typeof FAULT_STATUSES)[number];
export type InputPort = z.infer<typeof input>;
export type Atpg = z.infer<typeof atpgResult>;
export type TestTrace = z.infer<typeof traceResult>;
