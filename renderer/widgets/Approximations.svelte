<!-- This collapsed section says how often a result's method approximated. It is absent if the method never did. -->
<script lang="ts">
  import type { Statistic } from '../../electron/api/statistics.ts';
  import { statisticsTable } from '../../electron/presentation/sheets/statistics.ts';
  import TextTable from './TextTable.svelte';

  const { statistics = [] }: { statistics?: Statistic[] } = $props();
  const table = $derived(statisticsTable(statistics.filter(({ count }) => count > 0)));
</script>

{#if table.rows.length > 0}
  <details class="small">
    <summary class="muted">{table.title}</summary>
    <!-- The keys can scroll the table only if it takes the focus. -->
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <div tabindex="0"><TextTable {table} hasHeading={false} /></div>
  </details>
{/if}

<style>
  details {
    flex: none;
    border-top: 1px solid var(--line);
  }
  summary {
    padding: 5px 12px;
    cursor: pointer;
  }
  div {
    max-width: 960px;
    max-height: 30vh;
    padding: 0 12px 8px;
    overflow: auto;
  }
  div :global(.number) {
    padding-left: 16px;
    white-space: nowrap;
  }
</style>
