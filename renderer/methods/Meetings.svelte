<!--
  This pane lists the stems whose branches meet at the selected gate. One of them is drawn, and its strike
  opens in the Circuit view.
-->
<script lang="ts">
  import type { Result } from '../../electron/api/contract.ts';
  import { meetingsSheet } from '../../electron/presentation/sheets/logic.ts';
  import { activity } from '../state/activity.svelte.ts';
  import { appState } from '../state/app-state.svelte.ts';
  import TextTable from '../widgets/TextTable.svelte';

  let { meetings, stem = $bindable() }: { meetings: Result<'meetingsAt'>; stem: number } = $props();
  const event = $derived(meetings.stems.at(stem)?.event);

  async function openStrike(): Promise<void> {
    const chosen = event;
    if (!appState.run || appState.isStale || appState.run.request.changes) await appState.analyze();
    if (!chosen || !appState.run) return;
    const gate = chosen.strikes[0].instance;
    activity.view = 'circuit';
    await appState.run.selection.selectGate(gate, { name: '', gate, event: chosen });
  }
</script>

<div>
  <TextTable
    table={meetingsSheet(meetings).tables[0]}
    current={stem}
    onopen={(row: number) => (stem = row)}
  />
  <p>
    <button disabled={!event || activity.job !== undefined} onclick={() => activity.reporting(openStrike)}>
      Show a strike that meets there
    </button>
    {#if !event && meetings.stems.length > 0}<span class="muted small">
        None is known for this stem.
      </span>{/if}
  </p>
</div>

<style>
  div {
    display: grid;
    flex: none;
    gap: 8px;
    max-height: 45%;
    padding: 8px 12px;
    overflow: auto;
    border-top: 1px solid var(--line);
  }
</style>
