<script lang="ts">
  import type { Result } from '../../electron/api/contract.ts';
  import type { Selection } from '../state/selection.svelte.ts';
  import FitSummary from './FitSummary.svelte';
  import Ranking from './Ranking.svelte';

  const { result, selection }: { result: Result<'analyze'>; selection: Selection } = $props();
  let tab: 'gates' | 'endpoints' = $state('gates');
</script>

<nav>
  <FitSummary {result} />
  <div role="tablist">
    <button role="tab" aria-selected={tab === 'gates'} onclick={() => (tab = 'gates')}>Gates</button>
    <button role="tab" aria-selected={tab === 'endpoints'} onclick={() => (tab = 'endpoints')}>
      Endpoints
    </button>
  </div>
  {#if tab === 'gates'}
    <Ranking
      noun="gates"
      rows={result.gates}
      selected={selection.gate}
      onselect={(name: string) => selection.selectGate(name)}
    />
  {:else}
    <Ranking noun="endpoints" rows={result.endpoints} />
    <p class="muted small">
      One strike can corrupt several endpoints, so these add up to more than the total.
    </p>
  {/if}
</nav>

<style>
  nav {
    display: flex;
    flex-direction: column;
    height: 100%;
    background: var(--panel);
  }
  [role='tablist'] {
    display: flex;
    padding: 0 4px;
    border-block: 1px solid var(--line);
  }
  [role='tab'] {
    height: 30px;
    border: 0;
    border-radius: 0;
    background: none;
    color: var(--muted);
  }
  [aria-selected='true'] {
    box-shadow: inset 0 -2px var(--accent);
    color: var(--text);
  }
  p {
    padding: 8px 12px;
  }
</style>
