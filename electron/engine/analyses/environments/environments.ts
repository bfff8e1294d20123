/**
 * Computes the soft error rate under other particles. Neutrons at an altitude scale the rate on the ground, by the
 * formulas of the standard JESD89 as secondary sources give them. Alpha particles and heavy ions are rated by cross-
 * sections: the area in which a strike of one charge is captured. A particle's charge is its deposit per micrometre
 * times one collection depth, so neither angles nor the transport of particles are modelled.
 */
import { levenbergMarquardt } from 'ml-levenberg-marquardt';
import type { EnvironmentOptions, Environments } from '../../../api/studies.ts';
import { InputError, type Job, range, sum } from '../../base/index.ts';
import type { DesignContext } from '../../characterize/design-context.ts';
import { crossSectionUm2 } from '../../model/cross-section.ts';
import { strikeFit } from '../../model/strike.ts';
import { type AnalysisOptions, analyze } from '../fit/index.ts';

/** The charge that a LET of 1 MeV cm2/mg deposits in silicon. */
const FC_PER_UM = 10.36;
const ALPHA_POINTS = 4;
const MAX_CHARGE_FC = 10_000;
const CM2_PER_UM2 = 1e-8;
const MIN_FITTED_POINTS = 4;

/** The neutron flux over that of New York at sea level, by JESD89's formulas. */
export function neutronFactor(altitudeM: number, rigidityGv: number): number {
  const depth = (1013.25 * (1 - 2.25577e-5 * altitudeM) ** 5.25588) / 0.980665;
  const h = 9.8025e-4 * depth;
  const passed =
    (a: number, k: number) =>
    (gv: number): number =>
      1 - Math.exp(-a / gv ** k);
  const quiet = passed(
    Math.exp(1.84 + 0.094 * h - 0.09 * Math.exp(-11 * h)),
    1.4 - 0.56 * h + 0.24 * Math.exp(-8.8 * h),
  );
  const active = passed(
    Math.exp(1.93 + 0.15 * h - 0.18 * Math.exp(-10 * h)),
    1.32 - 0.49 * h + 0.18 * Math.exp(-9.5 * h),
  );
  const geomagnetic = (1.098 * (quiet(rigidityGv) + (active(rigidityGv) * quiet(50)) / active(50))) / 2;
  return Math.exp((1033.2 - depth) / 131.3) * geomagnetic;
}

/** Fits a Weibull curve by least squares. The result is undefined where too few points are above 0. */
export function fitCrossSection(lets: number[], sectionsUm2: number[]): Environments['weibull'] {
  if (sectionsUm2.filter((each) => each > 0).length < MIN_FITTED_POINTS) return undefined;
  const top = Math.max(...sectionsUm2);
  const first = lets[sectionsUm2.findIndex((each) => each > 0)];
  const y = sectionsUm2.map((each) => each / top);
  const curveOf = ([saturation, threshold, logWidth, shape]: number[]): Parameters<
    typeof crossSectionUm2
  >[0] => ({
    saturationUm2: saturation * top,
    thresholdLet: threshold * first,
    widthLet: Math.exp(logWidth),
    shape,
  });
  const fits = [3, 10, 40].map((width) =>
    levenbergMarquardt({ x: lets, y }, (values) => (x) => crossSectionUm2(curveOf(values), x) / top, {
      initialValues: [1, 0.7, Math.log(width), 1],
      minValues: [0.5, 0, -3, 0.2],
      maxValues: [3, 1, 8, 8],
      gradientDifference: 1e-5,
      damping: 0.01,
      maxIterations: 300,
    }),
  );
  const best = fits.reduce((a, b) => (b.parameterError < a.parameterError ? b : a));
  return { ...curveOf(best.parameterValues), error: Math.sqrt(best.parameterError / y.length) };
}

export async function rateEnvironments(
  job: Job,
  context: DesignContext,
  analysis: AnalysisOptions,
  options: Required<EnvironmentOptions>,
): Promise<Environments> {
  const { settings } = context;
  const { altitudeM, rigidityGv, depthUm, alphaFcPerUm, alphasPerCm2H, referencePerCm2H, avionicsPerCm2H } =
    options;
  const lets = [...new Set(options.lets)].sort((a, b) => a - b);
  if (depthUm * Math.max(FC_PER_UM * lets[lets.length - 1], ...alphaFcPerUm) > MAX_CHARGE_FC)
    throw new InputError(`at this depth a strike would have more than ${MAX_CHARGE_FC} fC`, {
      key: ['depthUm'],
    });
  const totalFitAt = async (chargeFc?: number): Promise<number> => {
    const { fit, flipFlops } = await analyze(
      job,
      { ...context, settings: { ...settings, chargeFc } },
      analysis,
    );
    return fit + sum(flipFlops.map((each) => each.fit));
  };
  const sectionUm2 = async (fcPerUm: number): Promise<number> =>
    (await totalFitAt(fcPerUm * depthUm)) / strikeFit(settings, 1);

  const groundFit = await totalFitAt(settings.chargeFc);
  let alphaUm2 = 0;
  for (const point of range(ALPHA_POINTS))
    alphaUm2 +=
      (await sectionUm2(
        alphaFcPerUm[0] + ((point + 0.5) / ALPHA_POINTS) * (alphaFcPerUm[1] - alphaFcPerUm[0]),
      )) / ALPHA_POINTS;
  const sectionsUm2: number[] = [];
  for (const each of lets) sectionsUm2.push(await sectionUm2(FC_PER_UM * each));
  const scaled = (factor: number): { factor: number; fit: number } => ({ factor, fit: factor * groundFit });
  return {
    options,
    groundFit,
    neutrons: scaled(neutronFactor(altitudeM, rigidityGv)),
    avionics: scaled(avionicsPerCm2H / referencePerCm2H),
    byAltitude: range(12).map((km) => ({
      altitudeM: 1000 * km,
      fit: groundFit * neutronFactor(1000 * km, rigidityGv),
    })),
    alpha: { sectionUm2: alphaUm2, fit: 1e9 * alphasPerCm2H * alphaUm2 * CM2_PER_UM2 },
    heavyIons: lets.map((each, i) => ({
      let: each,
      chargeFc: FC_PER_UM * each * depthUm,
      sectionUm2: sectionsUm2[i],
    })),
    weibull: fitCrossSection(lets, sectionsUm2),
  };
}
