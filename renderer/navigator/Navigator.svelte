<script lang="ts">
  import type { AnalyzeResult } from '../../electron/api/analysis.ts';
  import { significant } from '../../electron/api/wording.ts';
  import type { Selection } from '../state/selection.svelte.ts';
  import type { Column } from '../widgets/column.ts';
  import DataTable from '../widgets/DataTable.svelte';
  import Tabs from '../widgets/Tabs.svelte';
  import FitSummary from './FitSummary.svelte';
  import SavedViews from './SavedViews.svelte';

  type Row = AnalyzeResult['endpoints'][number] & { cell?: string };

  const { result, selection }: { result: AnalyzeResult; selection: Selection } = $props();
  let tab: 'Gates' | 'Endpoints' | 'Views' = $state('Gates');
  const rows: Row[] = $derived(tab === 'Gates' ? result.gates : result.endpoints);
  const name: Column<Row> = { title: 'Name', width: 'minmax(0, 3fr)', value: (row) => row.name };
  const cell: Column<Row> = { title: 'Cell', width: 'minmax(0, 2fr)', value: (row) => row.cell ?? '' };
  const fit: Column<Row> = {
    ...{ title: 'FIT', width: '56px', value: (row) => row.fit, text: (row) => significant(row.fit) },
    share: (row) => row.fit / (rows[0].fit || 1),
  };
</script>

<section class="pane side" aria-label="Navigator">
  <FitSummary {result} />
  <div class="tabs"><Tabs label="List" names={['Gates', 'Endpoints', 'Views']} bind:value={tab} /></div>
  {#if tab === 'Gates'}
    <DataTable
      noun="gates"
      {rows}
      columns={[name, cell, fit]}
      selected={selection.gate}
      onselect={(row: Row) => selection.selectGate(row.name)}
    />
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
