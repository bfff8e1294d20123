/** This schema describes a plot of curves, as a call returns it. */
import { z } from 'zod';

const axis = z.object({ label: z.string(), log: z.boolean().optional() });

const series = z.object({
  name: z.string(),
  x: z.array(z.number()),
  y: z.array(z.number()),
  /** By default a plain line. Columns stand on evenly spaced x, a mark is one large point, and dots have no line. */
  style: z.enum(['dashed', 'points', 'columns', 'mark', 'dots']).optional(),
  /** A place in the palette; by default the series' own. */
  colour: z.int().optional(),
});

export const xyPlot = z.object({
  title: z.string(),
  x: axis,
  y: axis,
  series: z.array(series),
  /** By default it has one if there are several series. */
  hasLegend: z.boolean().optional(),
});

export type XyPlot = z.infer<typeof xyPlot>;
export type Series = z.infer<typeof series>;
