/**
 * Lists all the events that count for a gate, for the methods that do not sample. The spectrum of charges is cut into
 * bands, which is our own design. A multiple event is a pair of strikes; events on more cells are not listed.
 */
import type { Settings } from '../../../api/settings.ts';
import type { Statistic } from '../../../api/statistics.ts';
import { cellOf, type Circuit } from '../../model/circuit/circuit.ts';
import { type Neighbours, neighboursOf } from '../../model/layout/neighbours.ts';
import { type LogicCell, type Polarity, type Site, sitesOf } from '../../model/library/cell.ts';
import { meanChargeFc, strikeFit } from '../../model/strike.ts';
import type { SiteRatings } from './descriptor/gate-ratings.ts';

export interface EventSource {
  circuit: Circuit;
  settings: Settings;
  sites: Pick<SiteRatings, 'siteStart' | 'criticalFc'>;
  /** It is missing where there are no multiple events. */
  neighbours?: Neighbours;
}

/** The first gate is struck at each site's own rate. A further one is always struck, at a site by area. */
export interface Hit {
  gate: number;
  chargeFc: number;
  isFirst: boolean;
  /** Only the first gate's sites of this type are struck. */
  junction?: Polarity;
}

export interface ListedEvent {
  hits: Hit[];
  fitPerUm2: number;
}

/** What a method finds for its share of the gates, in FIT. */
export interface ShareResult {
  gateFit: number[];
  /** The rate of the events that make an endpoint wrong. */
  wrongFit: number;
  netFit: Float64Array;
  /** The rate of the pulses at the endpoints, by their width in whole ps. */
  byWidth: Map<number, number>;
  /** How often the method approximated. The entries of all the shares are added up by name. */
  statistics?: Statistic[];
}

/** Where each band of charge starts, in mean charges above the least that flips an output. */
const BAND_STARTS = [0, 0.2, 0.45, 0.8, 1.25, 1.9, 2.8, 4.2];
/** A band with a smaller share of the strikes than this is left out. */
const NEGLIGIBLE = 1e-30;

/** For each state, the sites that a hit can fall on. */
export const sitesHit = ({ sites }: LogicCell, { junction }: Hit): Site[][] =>
  sites.map((ofState) => ofState.filter((site) => site.junction === (junction ?? site.junction)));

export function listEvents(source: EventSource, gate: number): ListedEvent[] {
  const { settings, neighbours } = source;
  const around = neighbours ? [...neighboursOf(neighbours, gate)] : [];
  const multipleShare = around.length > 0 ? settings.multipleShare : 0;
  const eventsWith = (others: number[], share: number): ListedEvent[] =>
    chargesOf(source, gate, others).map(({ chargeFc, junction, bandShare }) => ({
      hits: [
        { gate, chargeFc, junction, isFirst: true },
        ...others.map((other) => ({
          gate: other,
          chargeFc: chargeFc * settings.chargeSharing,
          isFirst: false,
        })),
      ],
      fitPerUm2: strikeFit(settings, share * bandShare),
    }));
  return [
    ...(multipleShare < 1 ? eventsWith([], 1 - multipleShare) : []),
    ...around.flatMap((other) => eventsWith([other], multipleShare / around.length)),
  ];
}

/** Each band is taken at its mean charge. */
function chargesOf(
  source: EventSource,
  gate: number,
  others: number[],
): { chargeFc: number; junction?: Polarity; bandShare: number }[] {
  const { settings } = source;
  if (settings.chargeFc !== undefined) return [{ chargeFc: settings.chargeFc, bandShare: 1 }];
  return (['n', 'p'] as const).flatMap((junction) => {
    const meanFc = meanChargeFc(settings, junction);
    const leastFc = Math.min(
      weakestFc(source, gate, junction),
      ...others.map((other) => weakestFc(source, other) / settings.chargeSharing),
    );
    return BAND_STARTS.map((start, band) => {
      const span = (BAND_STARTS.at(band + 1) ?? 50) - start;
      return {
        junction,
        chargeFc: leastFc + meanFc * (start + 1 - span / Math.expm1(span)),
        bandShare: -Math.exp(-leastFc / meanFc - start) * Math.expm1(-span),
      };
    }).filter(({ bandShare }) => bandShare > NEGLIGIBLE);
  });
}

const weakestFc = ({ circuit, sites }: EventSource, gate: number, junction?: Polarity): number =>
  Math.min(
    ...sitesOf(cellOf(circuit, gate)).map((site, i) =>
      site.junction === (junction ?? site.junction) ? sites.criticalFc[sites.siteStart[gate] + i] : Infinity,
    ),
  );
