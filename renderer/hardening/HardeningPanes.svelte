<!--
  These panes show the budgets, the curve of FIT against area, the changed cells, and one strike before and
  after.
-->
<script lang="ts">
  import { untrack } from 'svelte';
  import { strikePairPlots } from '../../electron/presentation/sheets/hardening.ts';
  import { percent, significant } from '../../electron/presentation/wording.ts';
  import PlotCard from '../charts/PlotCard.svelte';
  import Schematic from '../schematic/Schematic.svelte';
  import { activity } from '../state/activity.svelte.ts';
  import type { Run } from '../state/app-state.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import Split from '../widgets/Split.svelte';
  import BudgetForm from './BudgetForm.svelte';
  import Tradeoff from './Tradeoff.svelte';
  import { trialOf } from './trial.svelte.ts';

  const { run }: { run: Run } = $props();
  const STRIKE_AFTER_MS = 150;
  /** The view is made anew for each run. */
  const trial = untrack(() => trialOf(run));
  const { selection, request } = trial;
  $effect(() => untrack(() => trial.follow(run)));

  const parts = $derived(selection.details?.parts.map(({ instance }) => instance) ?? []);
  /** Of a gate that is built from several cells. */
  let part: string | undefined = $derived(parts.find((name) => name === selection.gate) ?? parts.at(-1));
  const tried = new Query('whatIf', () => ({
    ...request,
    moves: trial.moves,
    changes: trial.changes,
    gate: part,
  }));
  const struck = new Query(
    'strikeBeforeAndAfter',
    () =>
      selection.gate === undefined ? undefined : { ...request, changes: trial.changes, gate: selection.gate },
    STRIKE_AFTER_MS,
  );
  const sizes = $derived(tried.result?.sizes ?? []);
  const pair = $derived(struck.result?.pair);
</script>

{#snippet whatIf()}
  <span class="what-if">
    <span class="muted small">Resize</span>
    {#if parts.length > 1}
      <select aria-label="Cell of the gate" bind:value={part}>
        {#each parts as name (name)}<option>{name}</option>{/each}
      </select>
    {:else}
      <span class="name" title={part}>{part}</span>
    {/if}
    <select
      aria-label="Size"
      disabled={sizes.length < 2}
      value={sizes.find(({ isChosen }) => isChosen)?.cell}
      onchange={({ currentTarget: { value } }) => activity.reporting(() => trial.resize(part ?? '', value))}
    >
      {#each sizes as { cell } (cell)}<option>{cell}</option>{:else}<option value={undefined}>
          fixed
        </option>{/each}
    </select>
  </span>
{/snippet}

{#snippet drawing()}<Schematic
    result={run.result}
    {selection}
    changes={trial.changes}
    tabs={whatIf}
  />{/snippet}

{#snippet strike()}
  <section class="pane" aria-label="One strike, before and after">
    {#if pair}
      {@const { instance, node, chargeFc } = pair.strike}
      <p class="caption">
        {significant(chargeFc)} fC on <span class="name">{instance}/{node}</span> is captured
        <strong>{percent(pair.capture.before)}</strong> of the time before, and
        <strong>{percent(pair.capture.after)}</strong> after.
      </p>
      <div class="plots">
        {#each strikePairPlots(pair) as plot, i (i)}<PlotCard {plot} />{/each}
      </div>
    {:else}
      <p class="placeholder">
        {selection.error ??
          struck.error ??
          (struck.result ? 'No strike flips this gate.' : 'Simulating the strike…')}
      </p>
    {/if}
  </section>
{/snippet}

{#snippet left()}
  <Tradeoff
    {trial}
    {run}
    tried={tried.result}
    waiting={tried.error ?? `${tried.progress?.stage ?? 'Reading the design'}…`}
  />
{/snippet}
{#snippet right()}
  <Split
    name="harden rows"
    direction="vertical"
    panes={[
      [drawing, 56],
      [strike, 44],
    ]}
  />
{/snippet}

<section class="pane" aria-label="Hardening">
  <BudgetForm {trial} />
  <div class="body">
    <Split
      name="harden columns"
      panes={[
        [left, 42],
        [right, 58],
      ]}
    />
  </div>
</section>

<style>
  .body {
    flex: 1;
    min-height: 0;
  }
  .what-if {
    display: flex;
    gap: 8px;
    align-items: center;
    min-width: 0;
    padding-left: 8px;
  }
  .what-if select:last-child {
    flex: none;
  }
  .caption {
    padding: 8px 12px 0;
  }
  .plots {
    display: grid;
    flex: 1;
    grid-auto-columns: minmax(0, 1fr);
    grid-auto-flow: column;
    gap: 10px;
    min-height: 0;
    padding: 8px 12px 12px;
  }
</style>
