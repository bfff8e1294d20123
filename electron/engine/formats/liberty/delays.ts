/**
 * Reduces the Liberty timing arcs of a logic cell to the worst one for each pin and pair of edges, by bilinear
 * interpolation onto common axes. The `when` conditions of the arcs are not kept.
 */
import { z } from 'zod';
import { along } from '../../base/index.ts';
import { libertyDelays } from '../../model/library/liberty-data.ts';

export interface DelayTable {
  loadsFf: number[];
  slewsPs: number[];
  valuePs: (load: number, slew: number) => number;
}

export type StatedArc = Record<'from' | 'to', number> &
  Record<'delay' | 'slew', DelayTable> & { pin: string };

function readAt({ loadsFf, slewsPs, valuePs }: DelayTable, loadFf: number, slewPs: number): number {
  const [load, byLoad] = along(loadsFf, loadFf);
  const [slew, bySlew] = along(slewsPs, slewPs);
  const row = (at: number): number => (1 - bySlew) * valuePs(at, slew) + bySlew * valuePs(at, slew + 1);
  return (1 - byLoad) * row(load) + byLoad * row(load + 1);
}

/** The result has the axes of the first table. */
export function mergedDelays(stated: StatedArc[]): z.infer<typeof libertyDelays> | undefined {
  if (stated.length === 0) return undefined;
  const { loadsFf, slewsPs } = stated[0].delay;
  const worstOf = (tables: DelayTable[]): number[] =>
    loadsFf.flatMap((loadFf) =>
      slewsPs.map((slewPs) =>
        Number(Math.max(...tables.map((each) => readAt(each, loadFf, slewPs))).toPrecision(5)),
      ),
    );
  const arcs = Array.from(
    Map.groupBy(stated, ({ pin, from, to }) => `${from}${to}${pin}`).values(),
    (alike) => ({
      pin: alike[0].pin,
      from: alike[0].from,
      to: alike[0].to,
      delaysPs: worstOf(alike.map(({ delay }) => delay)),
      slewsPs: worstOf(alike.map(({ slew }) => slew)),
    }),
  );
  const isRising = (points: number[]): boolean =>
    points.every((point, i) => i === 0 || point > points[i - 1]);
  return isRising(loadsFf) && isRising(slewsPs)
    ? libertyDelays.safeParse({ loadsFf, slewsPs, arcs }).data
    : undefined;
}
