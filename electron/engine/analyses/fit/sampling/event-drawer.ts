/**
 * Draws single and multiple events for importance sampling, each weighted by its true rate over its probability of
 * being drawn. This is our own design. It does not simulate them.
 *
 * In a multiple event the first site is struck at its own rate. Its neighbours are taken evenly, each at a site by its
 * area. The proposal knows single strikes only, so the strike that it draws plays the first or a further one, and an
 * event is weighed by all the ways in which it could have been drawn. Otherwise a masked first cell beside an unmasked one
 * would be drawn rarely and count hugely.
 */
import type { Settings } from '../../../../api/settings.ts';
import { LANES, type Random, sum } from '../../../base/index.ts';
import { cellOf } from '../../../model/circuit/circuit.ts';
import { type Neighbours, neighboursOf } from '../../../model/layout/neighbours.ts';
import type { Site } from '../../../model/library/cell.ts';
import { meanChargeFc, type Strike, strikeFit } from '../../../model/strike.ts';
import type { LogicBlock } from '../../../simulate/logic/logic-block.ts';
import { chargeWeight, drawCharge, type Proposal } from './proposal.ts';
import { SiteDrawer } from './site-drawer.ts';

export interface DrawnEvent {
  lane: number;
  /** The first one's gate is the one that the event counts for. */
  strikes: Strike[];
  /** What the event would add if it were always captured, and were the only draw. */
  fit: number;
  /** The struck gates whose static flip reaches an endpoint. */
  unmaskedGates: number[];
}

/** A gate, and a site by its place among those of its state. */
interface GateSite {
  gate: number;
  site: number;
}

export class EventDrawer {
  private readonly block: LogicBlock;
  private readonly proposal: Proposal;
  private readonly settings: Settings;
  private readonly neighbours?: Neighbours;
  private readonly drawer: SiteDrawer;
  private readonly neighbourDrawer: SiteDrawer;

  constructor(block: LogicBlock, proposal: Proposal, settings: Settings, neighbours?: Neighbours) {
    this.block = block;
    this.proposal = proposal;
    this.settings = settings;
    this.neighbours = neighbours;
    this.drawer = new SiteDrawer(block, proposal);
    this.neighbourDrawer = new SiteDrawer(block, proposal);
  }

  /** Call it when the block's vectors have changed. */
  restart(): void {
    this.drawer.gate = this.neighbourDrawer.gate = -1;
  }

  /** `gate` must have been drawn by the proposal. `forCharge` is uniform between 0 and 1. */
  draw(gate: number, random: Random, forCharge: number = random.uniform()): DrawnEvent | undefined {
    const { drawer, settings, neighbours } = this;
    drawer.selectGate(gate);
    const drawn = drawer.draw(random);
    if (!drawn) return undefined;
    const { lane, site } = drawn;
    const { junction, areaUm2, node } = this.sitesOf(gate, lane)[site];
    const place = drawer.placeInProposal(lane, site);
    const meanFc = meanChargeFc(settings, junction);
    const chargeFc = settings.chargeFc ?? drawCharge(this.proposal, place, meanFc, forCharge);
    if (neighbours && random.uniform() < settings.multipleShare)
      return this.multiple({ gate, site }, lane, chargeFc, neighbours, random);
    const weight = settings.chargeFc === undefined ? chargeWeight(this.proposal, place, meanFc, chargeFc) : 1;
    const fit = (strikeFit(settings, areaUm2) * weight) / (LANES * drawer.probabilityOf(lane, site));
    return {
      lane,
      strikes: [{ gate, node, junction, chargeFc }],
      fit,
      unmaskedGates: drawer.flippedCounts[lane] > 0 ? [gate] : [],
    };
  }

  private sitesOf(gate: number, lane: number): Site[] {
    return cellOf(this.block.graph, gate).sites[this.block.stateOf(gate, lane)];
  }

  private multiple(
    drawn: GateSite,
    lane: number,
    drawnFc: number,
    neighbours: Neighbours,
    random: Random,
  ): DrawnEvent | undefined {
    const { settings, proposal } = this;
    const { chargeSharing, multipleCells } = settings;
    const isFixed = settings.chargeFc !== undefined;
    const areasOf = (gate: number): number[] => this.sitesOf(gate, lane).map(({ areaUm2 }) => areaUm2);
    const byArea = (gate: number): GateSite => ({
      gate,
      site: random.pick(areasOf(gate), sum(areasOf(gate))),
    });
    const areaShare = ({ gate, site }: GateSite): number => areasOf(gate)[site] / sum(areasOf(gate));
    const takeFrom = (gates: number[]): number =>
      gates.splice(Math.floor(random.uniform() * gates.length), 1)[0];

    const playsFirst = random.uniform() < 0.5;
    const around = [...neighboursOf(neighbours, drawn.gate)];
    if (!playsFirst && around.length === 0) return undefined;
    const first = playsFirst ? drawn : byArea(takeFrom(around));
    if (areasOf(first.gate).length === 0) return undefined;
    const firstFc = playsFirst || isFixed ? drawnFc : drawnFc / chargeSharing;
    const { length: aroundCount } = neighboursOf(neighbours, first.gate);
    const furtherCount = Math.min(multipleCells - 1, aroundCount);
    const left = [...neighboursOf(neighbours, first.gate)].filter((gate) => gate !== drawn.gate);
    const further = playsFirst ? [] : [drawn];
    while (further.length < furtherCount) further.push(byArea(takeFrom(left)));

    const hits = [first, ...further.filter(({ gate }) => areasOf(gate).length > 0)];
    const strikes = new Array<Strike>();
    const unmaskedGates = new Array<number>();
    const firstSite = this.sitesOf(first.gate, lane)[first.site];
    const firstMeanFc = meanChargeFc(settings, firstSite.junction);
    // This is the density of drawing the event, over the spectrum's density at the first charge.
    let density = 0;
    for (const hit of hits) {
      const { gate, site } = hit;
      const drawer = gate === this.drawer.gate ? this.drawer : this.neighbourDrawer;
      drawer.selectGate(gate);
      const { node, junction } = this.sitesOf(gate, lane)[site];
      const scale = hit === first ? 1 : chargeSharing;
      const chargeFc = scale * firstFc;
      const meanFc = meanChargeFc(settings, junction);
      const overSpectrum =
        ((scale * firstMeanFc) / meanFc) * Math.exp(firstFc / firstMeanFc - chargeFc / meanFc);
      const byCharge = isFixed
        ? 1
        : overSpectrum / chargeWeight(proposal, drawer.placeInProposal(lane, site), meanFc, chargeFc);
      const byRole =
        hit === first
          ? 1
          : ((areaShare(first) / areaShare(hit)) * aroundCount) /
            (furtherCount * neighboursOf(neighbours, gate).length);
      density += 0.5 * drawer.probabilityOf(lane, site) * byCharge * byRole || 0;
      strikes.push({ gate, node, junction, chargeFc });
      if (drawer.flippedCounts[lane] > 0) unmaskedGates.push(gate);
    }
    // So far out in the spectrum the rate is nil, and the charge may be more than the solver can take.
    if (firstFc > 200 * firstMeanFc && !isFixed) return undefined;
    return { lane, strikes, unmaskedGates, fit: strikeFit(settings, firstSite.areaUm2) / (LANES * density) };
  }
}
