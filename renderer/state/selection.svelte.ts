/** This state holds the gate and the strike that all panes show, within one run. */
import type { DesignRequest, NamedEvent } from '../../electron/api/analysis.ts';
import type { Request, Result } from '../../electron/api/contract.ts';
import type { SiteChoice, Waveforms } from '../../electron/api/inspection.ts';
import type { View } from '../../electron/api/projects.ts';
import type { Settings } from '../../electron/api/settings.ts';
import { call, messageOf } from './client.ts';

export type TimeRange = [number, number];

export class Selection {
  readonly request: DesignRequest;
  /** These are the run's settings. */
  private readonly used?: Settings;
  gate?: string = $state();
  details?: Result<'inspectGate'> = $state.raw();
  site?: SiteChoice = $state.raw();
  vector = $state('');
  chargeFc = $state(0);
  /** The other strikes of a multiple event. Their charges keep their ratio to the first one's. */
  further: NamedEvent['strikes'] = $state.raw([]);
  waveforms?: Waveforms = $state.raw();
  /** These two follow the site and the vector, and hold still while the charge moves. */
  criticalFc?: number | null = $state();
  focus?: { gate: string; path: number[] } = $state.raw();
  /** The zoom and the cursors of the waveforms. */
  rangePs?: TimeRange = $state.raw();
  cursorsPs: number[] = $state.raw([]);
  /** The same strike in ngspice, once asked for. */
  spice?: Waveforms = $state.raw();
  spiceRun?: AbortController = $state.raw();
  error?: string = $state();
  private endpoint?: string;
  private isSimulating = false;
  private isOutdated = false;
  private needsFocus = false;

  /** Without settings it has no run: a gate is only drawn, and nothing is characterized or simulated. */
  constructor(request: DesignRequest, settings?: Settings) {
    this.request = request;
    this.used = settings;
  }

  get settings(): Settings {
    if (!this.used) throw new Error('this selection has no run');
    return this.used;
  }

  get strike(): Request<'waveforms'> | undefined {
    if (!this.site) return undefined;
    const { instance, node, junction } = this.site;
    const ratio = this.chargeFc / (this.site.chargeFc || 1);
    const event: NamedEvent = {
      vector: this.vector,
      strikes: [
        { instance, node, junction, chargeFc: this.chargeFc },
        ...this.further.map((each) => ({ ...each, chargeFc: each.chargeFc * ratio })),
      ],
    };
    return { ...this.request, event, endpoint: this.endpoint };
  }

  viewNamed(name: string): View {
    const { gate = '', strike, endpoint, rangePs, cursorsPs } = this;
    return { name, gate, event: strike?.event, endpoint, rangePs, cursorsPs };
  }

  /** Opens on the gate's likeliest error, or as `view` left it. */
  async selectGate(gate: string, view?: View): Promise<void> {
    this.gate = gate;
    if (!this.used) return void (this.focus = { gate, path: [] });
    await this.reporting(async () => {
      const details = await call('inspectGate', { ...this.request, gate });
      if (gate !== this.gate) return;
      this.details = details;
      const saved = view?.event && { ...view.event.strikes[0], vector: view.event.vector };
      const known = details.sites.find(
        ({ instance, node, junction }) =>
          instance === saved?.instance && node === saved.node && junction === saved.junction,
      );
      // A multiple event may start on a site that is not among the likeliest by itself.
      const isMultiple = (view?.event?.strikes.length ?? 0) > 1;
      const site = known ?? details.sites.at(0);
      await this.selectSite(site && (known ?? isMultiple) ? { ...site, ...saved } : site, view);
    });
  }

  async selectGateIfPresent(gate: string): Promise<void> {
    if (await this.gateAt(gate)) await this.selectGate(gate);
  }

  /** Selects the gate that drives an endpoint, and follows its pulse there. */
  async selectEndpointDriver(endpoint: string): Promise<void> {
    const gate = await this.gateAt(endpoint);
    if (gate) await this.selectGate(gate, { name: '', gate, endpoint });
  }

  /** Looks a name up in the design, and returns the gate that has it or drives it. */
  private async gateAt(text: string): Promise<string | undefined> {
    let gate: string | undefined;
    await this.reporting(async () => {
      const { matches } = await call('searchDesign', { ...this.request, text });
      gate = matches.find(({ name }) => name === text)?.gate;
    });
    return gate;
  }

  async selectSite(site: SiteChoice | undefined, view?: View): Promise<void> {
    this.site = site;
    this.vector = site?.vector ?? '';
    this.chargeFc = site?.chargeFc ?? 0;
    this.endpoint = view?.endpoint;
    this.rangePs = view?.rangePs;
    this.cursorsPs = view?.cursorsPs ?? [];
    this.further = view?.event?.strikes.slice(1) ?? [];
    await this.simulate(true);
  }

  async setVector(vector: string): Promise<void> {
    this.vector = vector;
    await this.simulate(true);
  }

  async setCharge(chargeFc: number): Promise<void> {
    this.chargeFc = chargeFc;
    await this.simulate(false);
  }

  async selectEndpoint(endpoint: string): Promise<void> {
    this.endpoint = endpoint;
    await this.simulate(true);
  }

  async runInNgspice(): Promise<void> {
    const { strike } = this;
    if (!strike) return;
    const run = (this.spiceRun = new AbortController());
    await this.reporting(async () => {
      this.spice = await call('waveforms', { ...strike, engine: 'ngspice' }, { signal: run.signal });
    });
    if (this.spiceRun === run) this.spiceRun = undefined;
  }

  close(): void {
    this.spiceRun?.abort();
  }

  /** One request at a time: while a slider moves, only its latest value is simulated next. */
  private async simulate(refocus: boolean): Promise<void> {
    this.close();
    this.spice = undefined;
    this.isOutdated = true;
    this.needsFocus ||= refocus;
    if (this.isSimulating) return;
    this.isSimulating = true;
    await this.reporting(async () => {
      while (this.isOutdated) {
        const { strike, gate = '', needsFocus } = this;
        this.isOutdated = this.needsFocus = false;
        const waveforms = strike && (await call('waveforms', { ...strike, withCritical: needsFocus }));
        this.waveforms = waveforms;
        if (needsFocus) {
          this.criticalFc = waveforms?.criticalFc;
          this.focus = { gate, path: waveforms?.path ?? [] };
        }
      }
    });
    this.isSimulating = false;
  }

  private async reporting(work: () => Promise<void>): Promise<void> {
    this.error = undefined;
    try {
      await work();
    } catch (error) {
      this.error = messageOf(error) ?? this.error;
    }
  }
}
