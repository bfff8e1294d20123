<!-- This summary gives a run's FIT, and the share that each kind of masking removes. -->
<script lang="ts">
  import type { Result } from '../../electron/api/contract.ts';
  import { certaintyText } from '../../electron/presentation/overview.ts';
  import { CERTAINTY_NOTE, percent, significant } from '../../electron/presentation/wording.ts';
  import { appState } from '../state/app-state.svelte.ts';

  const { result }: { result: Result<'analyze'> } = $props();
  const shares: [string, number][] = $derived([
    ['Electrically masked', result.masking.electrical],
    ['Logically masked', result.masking.logical],
    ['Miss the latch window', result.masking.latchWindow],
    ['Captured', result.fit / (result.waterfall.strikes || 1)],
  ]);
</script>

<section aria-label="Soft error rate">
  <h2>Soft error rate of the logic</h2>
  <p class="figure" class:muted={appState.isStale} title="Failures in a billion hours">
    <output aria-label="FIT">{significant(result.fit)}</output> <span>FIT</span>
  </p>
  <p>{certaintyText(result)}</p>
  {#if result.flipFlops.length > 0}<p>{significant(result.totalFit)} FIT with the flip-flops</p>{/if}
  {#if appState.isStale}<p class="alert">Out of date: run again.</p>{/if}
  {#if result.leftOut}<p class="alert">Leaves out {percent(result.leftOut.share)} of the instances.</p>{/if}
  <dl>
    <dt>All strikes</dt>
    <dd>{significant(result.waterfall.strikes)} FIT</dd>
    {#each shares as [label, share] (label)}
      <dt class="muted">{label}</dt>
      <dd>{percent(share)}</dd>
    {/each}
  </dl>
  <p class="muted small">{CERTAINTY_NOTE}</p>
</section>

<style>
  section {
    padding: 10px 12px 12px;
  }
  dl {
    display: grid;
    grid-template-columns: 1fr auto;
    gap: 1px 8px;
    margin: 10px 0;
  }
  dd {
    text-align: right;
  }
</style>
