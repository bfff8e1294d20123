<!-- This pane ranks a run's gates, modules and endpoints, and selects among them. -->
<script lang="ts">
  import type { AnalyzeResult } from '../../electron/api/analysis.ts';
  import { significant } from '../../electron/presentation/wording.ts';
  import type { Selection } from '../state/selection.svelte.ts';
  import type { Column } from '../widgets/column.ts';
  import DataTable from '../widgets/DataTable.svelte';
  import Tabs from '../widgets/Tabs.svelte';
  import FitSummary from './FitSummary.svelte';
  import SavedViews from './SavedViews.svelte';

  type Row = AnalyzeResult['endpoints'][number] & { cell?: string };

  const { result, selection }: { result: AnalyzeResult; selection: Selection } = $props();
  let tab: 'Gates' | 'Modules' | 'Endpoints' | 'Views' = $state('Gates');
  const tabs = $derived(
    (['Gates', 'Modules', 'Endpoints', 'Views'] as const).filter(
      (each) => each !== 'Modules' || result.modules.length > 1,
    ),
  );
  const modules: Row[] = $derived(
    result.modules.map(({ name, module, totalFit }) => ({ name, cell: module, fit: totalFit })),
  );
  const rows: Row[] = $derived(
    tab === 'Gates' ? result.gates : tab === 'Modules' ? modules : result.endpoints,
  );
  const name: Column<Row> = { title: 'Name', width: 'minmax(0, 3fr)', value: (row) => row.name };
  const cell: Column<Row> = { title: 'Cell', width: 'minmax(0, 2fr)', value: (row) => row.cell ?? '' };
  const fit: Column<Row> = {
    title: 'FIT',
    width: '64px',
    value: (row) => row.fit,
    text: (row) => significant(row.fit),
    share: (row) => row.fit / (rows[0].fit || 1),
  };

  function selectWorstIn(module: Row): void {
    const gate = result.gates.find(
      (each) => module === modules[0] || each.name.startsWith(`${module.name}/`),
    );
    if (gate) void selection.selectGate(gate.name);
  }
</script>

<section class="pane side" aria-label="Navigator">
  <FitSummary {result} />
  <div class="tabs"><Tabs label="List" names={tabs} bind:value={tab} /></div>
  {#if tab === 'Gates'}
    <DataTable
      noun="gates"
      {rows}
      columns={[name, cell, fit]}
      selected={selection.gate}
      onselect={(row: Row) => selection.selectGate(row.name)}
    />
  {:else if tab === 'Modules'}
    <DataTable
      noun="modules"
      {rows}
      columns={[name, { ...cell, title: 'Module' }, fit]}
      onselect={selectWorstIn}
    />
    <p class="muted small">A module's FIT includes its flip-flops and the modules inside it.</p>
  {:else if tab === 'Endpoints'}
    <DataTable
      noun="endpoints"
      {rows}
      columns={[name, fit]}
      onselect={(row: Row) => selection.selectEndpointDriver(row.name)}
    />
    <p class="muted small">
      One strike can corrupt several endpoints, so these add up to more than the total.
    </p>
  {:else}
    <SavedViews {selection} />
  {/if}
</section>

<style>
  .tabs {
    padding: 0 4px;
    border-block: 1px solid var(--line);
  }
  p {
    padding: 8px 12px;
  }
</style>
