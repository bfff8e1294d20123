/** These schemas describe the studies that go beyond a design's FIT. Each can run alone, or be kept with a result. */
import { z } from 'zod';
import { strikeEvent } from './events.ts';

const pairs = z.object({
  neighbours: z.enum(['placement', 'netlist']),
  pairCount: z.int(),
  /** Highest first. `fit` is as if every strike on either hit both, and `aloneFit` as if none did. `event` is a likely error. */
  pairs: z.array(
    z.object({
      gates: z.array(z.string()),
      fit: z.number(),
      interval: z.tuple([z.number(), z.number()]),
      aloneFit: z.number(),
      event: strikeEvent.optional(),
    }),
  ),
});

/** The probability of capture by the four-valued rules, by those with the endpoints combined as in Fazeli et al. (2011), and by injection. */
const failure = z.object({ mepp: z.number(), published: z.number(), injected: z.number() });

/** Its own probabilities are the means over the pairs. */
const pairFailures = failure.extend({
  widthPs: z.int(),
  pairCount: z.int(),
  vectorsPerPair: z.int(),
  /** The half-width of `injected`'s 95% interval, for these pairs. */
  injectedWithin: z.number(),
  /** Highest `injected` first. */
  pairs: z.array(
    failure.extend({
      gates: z.array(z.string()),
      kind: z.enum(['driverAndReader', 'twoDrivers', 'twoReaders', 'placed']),
    }),
  ),
});

/** `fit` is `rawFit` times the two deratings. */
export const flipFlopFit = z.object({
  name: z.string(),
  cell: z.string(),
  rawFit: z.number(),
  timing: z.number(),
  logic: z.number(),
  fit: z.number(),
});

const curve = z.array(z.number());

const flipFlopStudy = z.object({
  cycles: z.int(),
  precision: z.number(),
  injections: z.number(),
  /** For each cycle, the mean probability that an output has been wrong, by each method. */
  injected: curve,
  matrix: curve,
  /** Highest `failureFit` first: the upsets that reach an output by the last cycle. The first few have their own curve. */
  flipFlops: z.array(
    flipFlopFit.extend({
      injected: z.number(),
      matrix: z.number(),
      failureFit: z.number(),
      curve: curve.optional(),
    }),
  ),
  cells: z.array(
    z.object({
      name: z.string(),
      rawFit: z.number(),
      setupPs: z.number(),
      holdPs: z.number(),
      delayPs: z.number(),
      narrowestPs: z.number(),
      /** `criticalFc` is null if no charge flips the cell. */
      sites: z.array(
        z.object({
          stored: z.int(),
          clock: z.int(),
          data: z.int(),
          node: z.string(),
          junction: z.enum(['n', 'p']),
          areaUm2: z.number(),
          criticalFc: z.number().nullable(),
        }),
      ),
    }),
  ),
});

const positive = z.number().positive().max(1e9);

const environment = z.object({
  altitudeM: z.number().min(-500).max(11_000),
  rigidityGv: z.number().min(0.01).max(20),
  /** Neutrons above 10 MeV: at New York's sea level, and in flight. */
  referencePerCm2H: positive,
  avionicsPerCm2H: positive,
  alphasPerCm2H: z.number().min(0).max(1e9),
  /** The least and the most that an alpha particle frees. */
  alphaFcPerUm: z.array(positive).length(2),
  /** The length of track whose charge is collected. */
  depthUm: positive,
  /** In MeV cm2/mg. */
  lets: z.array(positive).min(1).max(100),
});

const environmentOptions = environment.partial();

export const DEFAULT_ENVIRONMENT: z.infer<typeof environment> = {
  altitudeM: 0,
  rigidityGv: 2.08,
  referencePerCm2H: 13,
  avionicsPerCm2H: 6000,
  alphasPerCm2H: 0.001,
  alphaFcPerUm: [4, 16],
  depthUm: 1,
  lets: [1, 2, 3, 5, 8, 12, 20, 35, 60],
};
export const DEFAULT_STUDY = { count: 30, cycles: 20, within: 0.01, widthPs: 80, sample: 500 };

const scaled = z.object({ factor: z.number(), fit: z.number() });

/** Every rate and cross-section is of the logic and the flip-flops together. */
const environments = z.object({
  options: environment,
  /** At the flux of the settings, which is taken as New York's at sea level. */
  groundFit: z.number(),
  neutrons: scaled,
  avionics: scaled,
  byAltitude: z.array(z.object({ altitudeM: z.number(), fit: z.number() })),
  alpha: z.object({ sectionUm2: z.number(), fit: z.number() }),
  heavyIons: z.array(z.object({ let: z.number(), chargeFc: z.number(), sectionUm2: z.number() })),
  /** `error` is the root mean square, over the highest point. */
  weibull: z
    .object({
      saturationUm2: z.number(),
      thresholdLet: z.number(),
      widthLet: z.number(),
      shape: z.number(),
      error: z.number(),
    })
    .optional(),
});

export const studies = z
  .object({ pairs, mepp: pairFailures, flipFlops: flipFlopStudy, environments })
  .partial();

/** Those that are named are run. */
export const studyOptions = z
  .object({
    pairs: z.object({
      /** How many the descriptors pick for simulation. */
      count: z.int().min(1).max(10_000).optional(),
      /** These two alone, neighbours or not. */
      gates: z.array(z.string()).length(2).optional(),
    }),
    mepp: z.object({
      widthPs: z.int().min(1).max(100_000).optional(),
      /** Of more pairs than this, an even sample is taken. */
      sample: z.int().min(1).max(100_000).optional(),
    }),
    flipFlops: z.object({
      cycles: z.int().min(1).max(10_000).optional(),
      /** The half-width of each probability's 95% interval. */
      within: z.number().min(0.001).max(0.5).optional(),
    }),
    environments: environmentOptions,
  })
  .partial();

export type Pairs = z.infer<typeof pairs>;
export type PairFailures = z.infer<typeof pairFailures>;
export type FlipFlopStudy = z.infer<typeof flipFlopStudy>;
export type EnvironmentOptions = z.infer<typeof environmentOptions>;
export type Environments = z.infer<typeof environments>;
export type Studies = z.infer<typeof studies>;
export type StudyOptions = z.infer<typeof studyOptions>;
