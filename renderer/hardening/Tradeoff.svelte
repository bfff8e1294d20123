<!-- This pane shows the estimate of the changes, the curve that they can be chosen from, and their list. -->
<script lang="ts">
  import type { Change } from '../../electron/api/changes.ts';
  import type { Result } from '../../electron/api/contract.ts';
  import type { ChangesFormat } from '../../electron/api/hardening.ts';
  import {
    changeText,
    changeTexts,
    curvePlot,
    outcomeText,
  } from '../../electron/presentation/sheets/hardening.ts';
  import { signed, significant } from '../../electron/presentation/wording.ts';
  import PlotCard from '../charts/PlotCard.svelte';
  import { activity } from '../state/activity.svelte.ts';
  import { appState, type Run } from '../state/app-state.svelte.ts';
  import { call } from '../state/client.ts';
  import { save } from '../state/files.ts';
  import Approximations from '../widgets/Approximations.svelte';
  import type { Column } from '../widgets/column.ts';
  import DataTable from '../widgets/DataTable.svelte';
  import Menu from '../widgets/Menu.svelte';
  import type { Trial } from './trial.svelte.ts';

  interface Props {
    trial: Trial;
    run: Run;
    tried?: Result<'whatIf'>;
    /** What to say while there is no estimate. */
    waiting: string;
  }

  const { trial, run, tried, waiting }: Props = $props();
  const { plan, changes, selection } = $derived(trial);
  const COLUMNS: Column<Change>[] = [
    { title: 'Name', width: 'minmax(0, 3fr)', value: ({ name }) => name },
    { title: 'Move', width: '62px', value: (each) => changeTexts(each)[0] },
    { title: 'From', width: 'minmax(0, 3fr)', value: (each) => changeTexts(each)[1] },
    { title: 'To', width: 'minmax(0, 6fr)', value: (each) => changeTexts(each)[2] },
  ];
  const isKept = $derived(JSON.stringify(run.request.changes) === JSON.stringify(changes));
  const hasRegisters = $derived(
    trial.moves.includes('registers') || changes.some(({ kind }) => kind === 'register'),
  );
  const plot = $derived(
    plan &&
      curvePlot(plan.curve, [
        'Chosen',
        (trial.isOnCurve ? undefined : tried?.after) ?? plan.curve[trial.point],
      ]),
  );

  function pick(x: number): void {
    const distances = plot?.series[0].x.map((each) => Math.abs(each - x)) ?? [];
    trial.choose(distances.lastIndexOf(Math.min(...distances)));
  }

  async function saveAs(format: ChangesFormat): Promise<void> {
    const { fileName, text } = await call('exportChanges', { ...trial.request, changes, format });
    await save(fileName, text);
  }

  function show({ kind, name }: Change): void {
    // A voter is not in the unchanged design that is drawn.
    if (kind === 'gate') void selection.selectGateIfPresent(name);
    if (kind === 'filter') void selection.selectEndpointDriver(name);
  }
</script>

{#snippet figure(label: string, value: string, unit: string, change: string)}
  <div>
    <h2>{label}</h2>
    <p class="value"><output aria-label={label}>{value}</output> <span class="muted small">{unit}</span></p>
    <p class="muted small">{change}</p>
  </div>
{/snippet}

<section class="pane side" aria-label="Trade-off">
  <div class="figures">
    {#if tried}
      {@const { before, after, areaUnit } = tried}
      {@render figure(
        hasRegisters ? 'Estimated total' : 'Estimated FIT',
        significant(after.fit),
        '',
        changeText(before.fit, after.fit),
      )}
      {@render figure('Area', significant(after.area), areaUnit, changeText(before.area, after.area))}
      {@render figure('Delay', significant(after.delayPs), 'ps', changeText(before.delayPs, after.delayPs))}
      {#if after.slackPs !== null && before.slackPs !== null}
        {@const gainPs = after.slackPs - before.slackPs}
        {@render figure(
          'Least slack',
          significant(after.slackPs),
          'ps',
          gainPs ? `${signed(gainPs)} ps` : 'no change',
        )}
      {/if}
    {:else}
      <p class="muted">{waiting}</p>
    {/if}
  </div>
  <div class="curve">
    {#if plan && plot}
      <PlotCard {plot} onpick={pick} />
      <input
        type="range"
        aria-label="Point of the curve"
        max={plan.curve.length - 1}
        value={trial.point}
        oninput={({ currentTarget }) => trial.choose(currentTarget.valueAsNumber)}
      />
      <p class="small" class:alert={plan.unmet.length > 0} class:muted={plan.unmet.length === 0}>
        {outcomeText(plan)} Click the curve to choose a point.
        {#if trial.moves.includes('filters')}With filters the estimate is rough; a run measures it.{/if}
      </p>
    {:else}
      <p class="placeholder">
        Press Harden for the curve of FIT against area, or choose a gate and give it another size.
      </p>
    {/if}
  </div>
  <div class="bar">
    <button
      disabled={changes.length === 0 || isKept || activity.job !== undefined}
      onclick={() => activity.reporting(() => appState.keepChanges(changes))}
    >
      Keep as a run
    </button>
    <Menu
      text="Export ▾"
      isPlain={false}
      items={[
        ['Netlist as Verilog', () => saveAs('verilog')],
        ['Changes as CSV', () => saveAs('csv')],
        ['Tcl for OpenROAD', () => saveAs('tcl')],
      ]}
    />
    <button class="plain" disabled={changes.length === 0} onclick={() => trial.choose(0)}>Clear</button>
    <span class="spacer"></span>
    {#if isKept}
      <span class="small">
        Run {run.id} measured
        <strong>
          <output aria-label="Measured FIT">
            {significant(hasRegisters ? run.result.totalFit : run.result.fit)}
          </output>
        </strong> FIT
      </span>
    {/if}
  </div>
  <DataTable noun="changes" rows={changes} columns={COLUMNS} selected={selection.gate} onselect={show} />
  <Approximations statistics={plan?.statistics} />
</section>

<style>
  .figures {
    display: grid;
    flex: none;
    grid-template-columns: repeat(4, auto);
    gap: 12px;
    min-height: 72px;
    padding: 10px 16px 0;
    overflow: hidden;
    white-space: nowrap;
  }
  .value {
    font-size: 20px;
    font-weight: 600;
  }
  .value span {
    font-weight: 400;
  }
  .curve {
    display: grid;
    flex: 1.25;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    gap: 4px;
    min-height: 0;
    padding: 8px 16px;
  }
  .curve :global(.card) {
    background: var(--canvas);
  }
  .bar {
    padding-inline: 16px;
    overflow: hidden;
    border-top: 1px solid var(--line);
    border-bottom: 0;
    padding-bottom: 2px;
  }
</style>
