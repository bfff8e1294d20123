<!-- These controls choose the junction, charge and vector of the strike. -->
<script lang="ts">
  import type { SiteChoice, Waveforms } from '../../electron/api/inspection.ts';
  import { OUTCOMES, percent, significant } from '../../electron/presentation/wording.ts';
  import type { Selection } from '../state/selection.svelte.ts';
  import { differenceMv } from '../waveforms/measures.ts';
  import Slider from '../widgets/Slider.svelte';
  import VectorField from './VectorField.svelte';

  interface Props {
    selection: Selection;
    site: SiteChoice;
    waveforms: Waveforms;
  }

  const { selection, site, waveforms }: Props = $props();
  const { criticalFc, spice } = $derived(selection);
  const sites = $derived(selection.details?.sites ?? []);
  const hasSeveralCells = $derived(sites.some(({ instance }) => instance !== site.instance));
  const maxChargeFc = $derived(Math.min(10000, Math.ceil(Math.max(5 * site.criticalFc, 2 * site.chargeFc))));
  const keyOf = ({ instance, node, junction, state }: SiteChoice): string =>
    `${hasSeveralCells ? `${instance}/` : ''}${node} · ${junction} junction · ${state}`;
</script>

<select
  aria-label="Site"
  title="The gate's sensitive junctions, likeliest to cause an error first"
  value={keyOf(site)}
  onchange={(event) => selection.selectSite(sites[event.currentTarget.selectedIndex])}
>
  {#each sites as each, i (i)}<option>{keyOf(each)}</option>{/each}
  {#if !sites.some((each) => keyOf(each) === keyOf(site))}<option disabled>{keyOf(site)}</option>{/if}
</select>
<Slider
  label="Charge"
  unit="fC"
  value={selection.chargeFc}
  max={maxChargeFc}
  mark={typeof criticalFc === 'number'
    ? { at: criticalFc, text: `critical, ${significant(criticalFc)} fC` }
    : undefined}
  onchange={(chargeFc: number) => selection.setCharge(chargeFc)}
/>
{#each selection.strike?.event.strikes.slice(1) ?? [] as { instance, node, junction, chargeFc }, i (i)}
  <p class="small">
    And {significant(chargeFc)} fC on <span class="name">{instance}/{node}</span>, {junction} junction.
  </p>
{/each}
<VectorField {selection} />
<p class="outcome">
  {#if !waveforms.isSensitive}
    <span class="alert">
      Under this vector the junction is not reverse-biased, so no real strike does this.
    </span>
  {:else if waveforms.outcome === 'captured'}
    <strong>Captured</strong> by {percent(waveforms.capture)} of clock edges.
  {:else}
    {OUTCOMES[waveforms.outcome]}
  {/if}
</p>
{#if spice}
  {@const differencePs = Math.abs(spice.capture - waveforms.capture) * selection.settings.clockPs}
  {@const worstMv = Math.max(
    ...waveforms.traces.map(({ volts }, i) => differenceMv(volts, spice.traces[i].volts, waveforms.endPs)),
  )}
  <p>
    ngspice: {percent(spice.capture)}, a difference of {differencePs.toFixed(2)} ps. The traces agree to {significant(
      worstMv,
    )} mV RMS.
  </p>
{:else if selection.spiceRun}
  <button onclick={() => selection.close()}>Running ngspice… Stop</button>
{:else}
  <button onclick={() => selection.runInNgspice()}>Check in ngspice</button>
{/if}

<style>
  /* Room for two lines, so that nothing jumps while the charge moves. */
  .outcome {
    min-height: 2.8em;
  }
</style>
