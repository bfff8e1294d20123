<script lang="ts">
  import type { Result } from '../../electron/api/contract.ts';
  import type { SiteChoice } from '../../electron/api/inspection.ts';
  import { percent, significant } from '../../electron/api/wording.ts';
  import type { Selection } from '../state/selection.svelte.ts';

  interface Props {
    selection: Selection;
    site: SiteChoice;
    waveforms: Result<'waveforms'>;
  }

  const { selection, site, waveforms }: Props = $props();
  const OUTCOMES: Record<Result<'waveforms'>['outcome'], string> = {
    belowCritical: "Electrically masked: too little charge to flip the gate's output.",
    logicallyMasked: 'Logically masked: under this vector no path to an endpoint is open.',
    attenuated: 'Electrically masked: the pulse dies before it reaches an endpoint.',
    missesWindow: 'An endpoint goes wrong, but too briefly to fill its latch window.',
    captured: '',
  };
  const sites = $derived(selection.details?.sites ?? []);
  const hasSeveralCells = $derived(sites.some(({ instance }) => instance !== site.instance));
  const maxChargeFc = $derived(Math.min(10000, Math.ceil(Math.max(5 * site.criticalFc, 2 * site.chargeFc))));
</script>

<select
  aria-label="Site"
  title="The gate's sensitive junctions, likeliest to cause an error first"
  value={sites.indexOf(site)}
  onchange={(event) => selection.selectSite(sites[Number(event.currentTarget.value)])}
>
  {#each sites as { instance, node, junction, state }, i (i)}
    <option value={i}>
      {hasSeveralCells ? `${instance}/` : 'Node '}{node} · {junction} junction · {state}
    </option>
  {/each}
</select>
<div class="charge">
  <p class="row"><span class="muted">Charge</span><span>{significant(selection.chargeFc)} fC</span></p>
  <input
    type="range"
    aria-label="Charge"
    min="0"
    max={maxChargeFc}
    step="0.1"
    value={selection.chargeFc}
    oninput={(event) => selection.setCharge(event.currentTarget.valueAsNumber)}
  />
  <p class="critical muted small" style:--at={site.criticalFc / maxChargeFc}>
    ▲ critical, about {significant(site.criticalFc)} fC
  </p>
</div>
<p class="row">
  <span class="muted">Vector</span>
  <span class="name" title="One digit for each input, then one for each flip-flop">{site.vector}</span>
</p>
<p class="outcome">
  {#if waveforms.outcome === 'captured'}
    <strong>Captured</strong> by {percent(waveforms.capture)} of clock edges.
  {:else}
    {OUTCOMES[waveforms.outcome]}
  {/if}
</p>
{#if selection.spice}
  {@const { capture } = selection.spice}
  {@const differencePs = Math.abs(capture - waveforms.capture) * selection.settings.clockPs}
  <p class="spice">ngspice: {percent(capture)}, a difference of {differencePs.toFixed(2)} ps.</p>
{:else if selection.spiceRun}
  <button onclick={() => selection.close()}>Running ngspice… Stop</button>
{:else}
  <button onclick={() => selection.runInNgspice()}>Check in ngspice</button>
{/if}

<style>
  .row {
    display: flex;
    gap: 12px;
    align-items: baseline;
    justify-content: space-between;
  }
  input {
    display: block;
    width: 100%;
    margin: 2px 0 0;
  }
  /* The thumb's centre stops 8px short of each end. */
  .critical {
    margin-left: calc(8px + var(--at) * (100% - 16px) - 0.4em);
    white-space: nowrap;
  }
  .outcome {
    display: block;
    min-height: 2.8em;
  }
  .spice {
    min-height: 26px;
    color: var(--spice);
  }
</style>
