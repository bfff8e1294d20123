<!-- This pane describes the selected gate and what becomes of its strike. -->
<script lang="ts">
  import type { Result } from '../../electron/api/contract.ts';
  import { gateShare, significant } from '../../electron/presentation/wording.ts';
  import EndpointWindow from '../latch-window/EndpointWindow.svelte';
  import type { Selection } from '../state/selection.svelte.ts';
  import StrikeControls from './StrikeControls.svelte';

  const { result, selection }: { result: Result<'analyze'>; selection: Selection } = $props();
  const MAX_STOPS = 8;
  const rank = $derived(result.gates.findIndex(({ name }) => name === selection.gate));
</script>

<aside>
  {#if rank >= 0}
    {@const { name, cell, fit } = result.gates[rank]}
    <section aria-label="Gate">
      <h2>Gate</h2>
      <h3>{name}</h3>
      <p class="muted">{cell.replaceAll('+', ' + ')} · rank {(rank + 1).toLocaleString('en')}</p>
      <p>{significant(fit)} FIT · {gateShare(fit / (result.fit || 1))} of all</p>
      {#if selection.error}<p class="alert" role="alert">{selection.error}</p>{/if}
    </section>
  {/if}
  {#if selection.site && selection.waveforms}
    <section aria-label="Strike">
      <div class="title">
        <h2>Strike</h2>
        <button
          class="plain small accent"
          onclick={() => selection.selectSite(selection.details?.sites.at(0))}
        >
          Likeliest error
        </button>
      </div>
      <StrikeControls {selection} site={selection.site} waveforms={selection.waveforms} />
    </section>
    <section aria-label="Latch window">
      <h2>Latch window</h2>
      <EndpointWindow {selection} waveforms={selection.waveforms} />
    </section>
    {@const { stops } = selection.waveforms}
    {#if stops.length > 0}
      <section aria-label="Where the pulse stops">
        <h2>Where the pulse stops</h2>
        {#each stops.slice(0, MAX_STOPS) as { net, gate, kind, why } (net)}
          <p class="small"><span class="name">{gate}</span> <span class="muted">{kind}: {why}</span></p>
        {/each}
        {#if stops.length > MAX_STOPS}<p class="muted small">and {stops.length - MAX_STOPS} more</p>{/if}
      </section>
    {/if}
  {/if}
</aside>

<style>
  .title {
    display: flex;
    align-items: center;
    justify-content: space-between;
    height: 16px;
  }
  aside {
    height: 100%;
    overflow-y: auto;
    background: var(--panel);
  }
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 7px;
    padding: 10px 12px 12px;
  }
  section:first-child {
    gap: 2px;
  }
  section + section {
    border-top: 1px solid var(--line);
  }
  h3 {
    font: 600 15px/1.6 var(--mono);
    overflow-wrap: anywhere;
  }
</style>
