<script lang="ts">
  import type { AnalyzeResult } from '../../electron/api/analysis.ts';
  import { meanTimeBetweenFailures, overviewPlots } from '../../electron/api/overview.ts';
  import { CERTAINTY_NOTE, percent, significant } from '../../electron/api/wording.ts';
  import PlotCard from '../charts/PlotCard.svelte';
  import { activity } from '../state/activity.svelte.ts';
  import { saveReport } from '../state/commands.ts';
  import { type Run, workbench } from '../state/workbench.svelte.ts';
  import type { Column } from '../widgets/column.ts';
  import DataTable from '../widgets/DataTable.svelte';
  import Menu from '../widgets/Menu.svelte';
  import Split from '../widgets/Split.svelte';

  type Gate = AnalyzeResult['gates'][number];

  const { run }: { run: Run } = $props();
  const { result, selection } = $derived(run);
  const { fit, interval, gates } = $derived(result);
  const columns: Column<Gate>[] = [
    { title: 'Gate', width: 'minmax(0, 3fr)', value: (gate) => gate.name },
    { title: 'Cell', width: 'minmax(0, 2fr)', value: (gate) => gate.cell },
    { title: 'FIT', width: '58px', value: (gate) => gate.fit, text: (gate) => significant(gate.fit) },
    {
      ...{
        title: 'Share',
        width: '60px',
        value: (gate) => gate.fit,
        text: (gate) => percent(gate.fit / (fit || 1)),
      },
      share: (gate) => gate.fit / (gates[0].fit || 1),
    },
  ];
</script>

{#snippet plots()}
  <section class="pane" aria-label="Overview">
    <div class="headline">
      <div>
        <h2>Soft error rate of the logic</h2>
        <p class="figure" class:muted={workbench.isStale}>
          <output aria-label="FIT">{significant(fit)}</output> <span>FIT</span>
        </p>
        <p>
          {interval
            ? `95% interval ${interval.map(significant).join(' to ')}`
            : 'An estimate by table, with no interval'}
        </p>
      </div>
      <div>
        <h2>Mean time between failures</h2>
        <p class="figure" class:muted={workbench.isStale}>{meanTimeBetweenFailures(fit)}</p>
        {#if workbench.isStale}<p class="alert">Out of date: run again.</p>{:else}<p>
            for one copy of the design
          </p>{/if}
      </div>
      <span class="spacer"></span>
      <Menu
        text="Report ▾"
        isPlain={false}
        items={[
          ['HTML', () => saveReport('html')],
          ['CSV', () => saveReport('csv')],
          ['JSON', () => saveReport('json')],
        ]}
      />
    </div>
    <p class="note muted small">{CERTAINTY_NOTE}</p>
    <div class="cards">
      {#each overviewPlots(result) as plot (plot.title)}<PlotCard {plot} />{/each}
      {#if !result.bySupply}
        <section class="card" aria-label="FIT against supply voltage">
          <div class="card-header"><h2>FIT against supply voltage</h2></div>
          <div class="placeholder">
            <p>Five voltages, each characterized and run.</p>
            <p>
              <button
                disabled={activity.job !== undefined}
                onclick={() => activity.reporting(() => workbench.sweepSupply())}
              >
                Sweep the supply
              </button>
            </p>
          </div>
        </section>
      {/if}
    </div>
  </section>
{/snippet}

{#snippet table()}
  <section class="pane side" aria-label="Gates">
    <DataTable
      noun="gates"
      rows={gates}
      {columns}
      selected={selection.gate}
      onselect={(gate: Gate) => selection.selectGate(gate.name)}
      onopen={() => (activity.view = 'circuit')}
    />
    <p class="pane-footer muted small">Double-click or Enter opens a gate's pulses.</p>
  </section>
{/snippet}

<Split
  name="overview"
  panes={[
    [plots, 70],
    [table, 30],
  ]}
/>

<style>
  .headline {
    display: flex;
    gap: 40px;
    padding: 12px 12px 0 16px;
    white-space: nowrap;
  }
  .note {
    padding: 4px 16px 0;
  }
</style>
