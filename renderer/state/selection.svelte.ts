/** The gate and the strike that all panes show, within one run. */
import type { DesignRequest, NamedEvent } from '../../electron/api/analysis.ts';
import type { Request, Result } from '../../electron/api/contract.ts';
import type { SiteChoice } from '../../electron/api/inspection.ts';
import type { Settings } from '../../electron/api/settings.ts';
import { call, messageOf } from './client.ts';

export class Selection {
  readonly settings: Settings;
  gate?: string = $state();
  details?: Result<'inspectGate'> = $state.raw();
  site?: SiteChoice = $state.raw();
  chargeFc = $state(0);
  waveforms?: Result<'waveforms'> = $state.raw();
  /** The same strike in ngspice, once asked for. */
  spice?: Result<'waveforms'> = $state.raw();
  spiceRun?: AbortController = $state.raw();
  error?: string = $state();
  private readonly request: DesignRequest;
  private endpoint?: string;
  private isSimulating = false;
  private isOutdated = false;

  constructor(request: DesignRequest, settings: Settings) {
    this.request = request;
    this.settings = settings;
  }

  async selectGate(gate: string): Promise<void> {
    this.gate = gate;
    await this.reporting(async () => {
      const details = await call('inspectGate', { ...this.request, gate });
      if (gate !== this.gate) return;
      this.details = details;
      await this.selectSite(details.sites.at(0));
    });
  }

  async selectSite(site: SiteChoice | undefined): Promise<void> {
    this.site = site;
    this.endpoint = undefined;
    await this.setCharge(site?.chargeFc ?? 0);
  }

  async setCharge(chargeFc: number): Promise<void> {
    this.chargeFc = chargeFc;
    await this.simulate();
  }

  async selectEndpoint(endpoint: string): Promise<void> {
    this.endpoint = endpoint;
    await this.simulate();
  }

  async runInNgspice(): Promise<void> {
    if (!this.site) return;
    const request = { ...this.strikeOn(this.site), engine: 'ngspice' } as const;
    const run = (this.spiceRun = new AbortController());
    await this.reporting(async () => {
      this.spice = await call('waveforms', request, { signal: run.signal });
    });
    if (this.spiceRun === run) this.spiceRun = undefined;
  }

  close(): void {
    this.spiceRun?.abort();
  }

  private strikeOn({ vector, instance, node, junction }: SiteChoice): Request<'waveforms'> {
    const event: NamedEvent = { vector, strikes: [{ instance, node, junction, chargeFc: this.chargeFc }] };
    return {
      ...this.request,
      event,
      endpoint: this.endpoint,
      nets: this.details?.cone.nets.map(({ net }) => net),
    };
  }

  /** One request at a time: while a slider moves, only its latest value is simulated next. */
  private async simulate(): Promise<void> {
    this.close();
    this.spice = undefined;
    this.isOutdated = true;
    if (this.isSimulating) return;
    this.isSimulating = true;
    await this.reporting(async () => {
      while (this.isOutdated) {
        this.isOutdated = false;
        this.waveforms = this.site && (await call('waveforms', this.strikeOn(this.site)));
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
