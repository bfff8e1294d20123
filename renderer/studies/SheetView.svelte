<!-- This component draws a sheet's figures, plots and tables. `onopen` is for the rows of its first table. -->
<script lang="ts">
  import type { Sheet } from '../../electron/presentation/sheets/sheet.ts';
  import PlotCard from '../charts/PlotCard.svelte';
  import Figures from '../widgets/Figures.svelte';
  import TextTable from '../widgets/TextTable.svelte';

  const {
    sheet,
    onopen,
    hasTablesFirst = false,
  }: { sheet: Sheet; onopen?: (row: number) => unknown; hasTablesFirst?: boolean } = $props();
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<section class="sheet" aria-label={sheet.title} tabindex="0">
  <Figures figures={sheet.figures} />
  <p class="muted small">{sheet.note}</p>
  {#if sheet.plots.length > 0}
    <div
      class="plots"
      class:last={hasTablesFirst}
      class:wide={sheet.plots.some((plot) => 'bars' in plot || plot.hasLegend !== false)}
    >
      {#each sheet.plots as plot (plot.title)}<PlotCard {plot} />{/each}
    </div>
  {/if}
  {#each sheet.tables as table, i (table.title)}<TextTable
      {table}
      onopen={i === 0 ? onopen : undefined}
    />{/each}
</section>

<style>
  .sheet {
    display: grid;
    grid-template-columns: minmax(0, 1400px);
    gap: 12px;
    align-content: start;
    padding: 12px 16px 24px;
    overflow: auto;
  }
  .plots {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(210px, 1fr));
    grid-auto-rows: 250px;
    gap: 10px;
  }
  .wide {
    grid-template-columns: repeat(auto-fit, minmax(300px, 1fr));
  }
  .last {
    grid-auto-rows: 210px;
    order: 1;
  }
  p:empty {
    display: none;
  }
</style>
