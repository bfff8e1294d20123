/** The four-parameter Weibull curve, which gives a cross-section for each linear energy transfer (LET). */
import type { Environments } from '../../api/studies.ts';

export const crossSectionUm2 = (
  { saturationUm2, thresholdLet, widthLet, shape }: Omit<NonNullable<Environments['weibull']>, 'error'>,
  linearTransfer: number,
): number =>
  saturationUm2 * (1 - Math.exp(-((Math.max(0, linearTransfer - thresholdLet) / widthLet) ** shape)));
