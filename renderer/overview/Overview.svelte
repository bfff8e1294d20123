<!-- This view gives a run's FIT, its plots and its table of gates. -->
<script lang="ts">
  import {
    certaintyText,
    meanTimeBetweenFailures,
    overviewPlots,
  } from '../../electron/presentation/overview.ts';
  import {
    CERTAINTY_NOTE,
    leftOutText,
    significant,
    WIRE_SOURCES,
    workloadText,
  } from '../../electron/presentation/wording.ts';
  import PlotCard from '../charts/PlotCard.svelte';
  import { activity } from '../state/activity.svelte.ts';
  import { appState, type Run } from '../state/app-state.svelte.ts';
  import { runCommand, saveReport } from '../state/commands.ts';
  import Approximations from '../widgets/Approximations.svelte';
  import Menu from '../widgets/Menu.svelte';
  import Split from '../widgets/Split.svelte';
  import GateTable from './GateTable.svelte';

  const { run }: { run: Run } = $props();
  const { result } = $derived(run);
  const { fit, gates } = $derived(result);
</script>

{#snippet plots()}
  <section class="pane" aria-label="Overview">
    <div class="headline">
      <div class="figures">
        <div>
          <h2>Soft error rate of the logic</h2>
          <p class="figure" class:muted={appState.isStale}>
            <output aria-label="FIT">{significant(fit)}</output> <span>FIT</span>
          </p>
          <p>{certaintyText(result)}</p>
        </div>
        <div>
          <h2>Mean time between failures</h2>
          <p class="figure" class:muted={appState.isStale}>{meanTimeBetweenFailures(fit)}</p>
          {#if appState.isStale}<p class="alert">Out of date: run again.</p>{:else}<p>
              for one copy of the design
            </p>{/if}
        </div>
        {#if result.susceptibility !== undefined}
          <div>
            <h2>Mean error susceptibility</h2>
            <p class="figure" class:muted={appState.isStale}>
              <output aria-label="Susceptibility">{significant(result.susceptibility)}</output>
            </p>
            <p>captures for each strike</p>
          </div>
        {/if}
        {#if result.flipFlops.length > 0}
          <div>
            <h2>With flip-flops</h2>
            <p class="figure" class:muted={appState.isStale}>
              <output aria-label="Total">{significant(result.totalFit)}</output> <span>FIT</span>
            </p>
            <p>{significant(result.flipFlopFit)} of it theirs</p>
          </div>
        {/if}
      </div>
      <Menu
        text="Report ▾"
        isPlain={false}
        items={[
          ['HTML', () => saveReport('html')],
          ['CSV', () => saveReport('csv')],
          ['JSON', () => saveReport('json')],
          ['Netlist as Verilog', () => runCommand('exportVerilog')],
        ]}
      />
    </div>
    <p class="note small">Workload: {workloadText(result.workload)}. Wires: {WIRE_SOURCES[result.wires]}.</p>
    {#if result.leftOut}<p class="note alert small">Note that {leftOutText(result.leftOut)}.</p>{/if}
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
                onclick={() => activity.reporting(() => appState.sweepSupply())}
              >
                Sweep the supply
              </button>
            </p>
          </div>
        </section>
      {/if}
    </div>
    <Approximations statistics={result.statistics} />
  </section>
{/snippet}

{#snippet table()}<GateTable {run} {gates} label="Gates" />{/snippet}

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
    padding: 12px 12px 0 16px;
    white-space: nowrap;
  }
  .figures {
    display: flex;
    flex: 1;
    flex-wrap: wrap;
    gap: 8px 32px;
  }
  .note {
    padding: 4px 16px 0;
  }
</style>
