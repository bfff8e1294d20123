<!-- This pane lists which of a library's cells are cached at one corner, and characterizes the rest. -->
<script lang="ts">
  import { SvelteMap } from 'svelte/reactivity';
  import type { CellStatus, Corner } from '../../electron/api/libraries.ts';
  import { cornerName } from '../../electron/presentation/wording.ts';
  import { activity } from '../state/activity.svelte.ts';
  import { appState } from '../state/app-state.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import type { Column } from '../widgets/column.ts';
  import DataTable from '../widgets/DataTable.svelte';
  import Split from '../widgets/Split.svelte';
  import CellBrowser from './CellBrowser.svelte';

  const { library }: { library: string } = $props();
  const LABELS = {
    cached: 'cached',
    missing: 'not measured',
    running: 'running…',
    stale: 'stale',
    failed: 'failed',
  };

  let settings: Partial<Corner> = $state.raw({});
  let chosen: string | undefined = $state();
  const status = new Query('cornerStatus', () => ({ name: library, settings }));
  const shown = new Query('showLibrary', () => ({ name: library }));
  /** What a running job has reported, ahead of the database. */
  const reported = new SvelteMap<string, CellStatus>();
  const cells = $derived(status.result?.cells.map((cell) => reported.get(cell.name) ?? cell) ?? []);
  const cell = $derived(
    cells.find(({ name }) => name === chosen) ??
      cells.find((each) => each.status === 'cached') ??
      cells.at(0),
  );
  const countOf = (wanted: CellStatus['status']): number =>
    cells.filter((each) => each.status === wanted).length;
  const isRunning = $derived(activity.job?.name === 'characterizeCorner');
  const columns: Column<CellStatus>[] = [
    { title: 'Cell', width: 'minmax(0, 1fr)', value: ({ name }) => name },
    {
      title: 'Status',
      width: '90px',
      value: (row) => LABELS[row.status],
      isAlert: ({ reason }) => reason !== undefined,
    },
  ];

  // A job's end, or an import over this library, changes what is cached.
  $effect(() => {
    if (activity.job || appState.libraries.length === 0) return;
    status.refresh();
    shown.refresh();
  });
  $effect(() => {
    if (status.result && !isRunning)
      for (const [name, { status: state }] of reported)
        if (state === 'running' || !status.isBusy) reported.delete(name);
  });

  function characterize(only?: string[]): void {
    chosen = cell?.name;
    const request = { name: library, settings, cells: only };
    void activity.reporting(() =>
      activity.runJob('characterizeCorner', request, `Characterizing ${library}`, (progress) => {
        if (progress.cell) reported.set(progress.cell.name, progress.cell);
      }),
    );
  }

  function set(name: keyof Corner, { valueAsNumber }: HTMLInputElement): void {
    settings = { ...settings, [name]: Number.isFinite(valueAsNumber) ? valueAsNumber : undefined };
  }
</script>

{#snippet list()}
  <section class="pane side" aria-label="Corner">
    <div class="corner">
      <select
        aria-label="Corner"
        disabled={isRunning}
        value={status.result && cornerName(status.result.corner)}
        onchange={(event) =>
          (settings = status.result?.corners.at(event.currentTarget.selectedIndex) ?? settings)}
      >
        {#each new Set([...(status.result?.corners ?? []), ...(status.result ? [status.result.corner] : [])].map(cornerName)) as text (text)}<option>
            {text}
          </option>{/each}
      </select>
      {#each [['vdd', 'Supply (V)'], ['temperatureC', 'Temperature (°C)']] as const as [name, label] (name)}
        <label class="muted small">
          {label}
          <input
            type="number"
            step="any"
            disabled={isRunning}
            value={settings[name] ?? status.result?.corner[name]}
            onchange={(event) => set(name, event.currentTarget)}
          />
        </label>
      {/each}
      <p class:alert={status.error}>
        {status.error ??
          `${countOf('cached')} of ${cells.length} cached`}{#each ['stale', 'failed'] as const as kind (kind)}{#if countOf(kind) > 0},
            <span class="alert">{countOf(kind)} {kind}</span>{/if}{/each}
      </p>
      {#if isRunning}
        <button onclick={activity.job?.cancel}>Stop</button>
      {:else}
        <button
          class="primary"
          disabled={activity.job !== undefined || countOf('cached') === cells.length}
          onclick={() => characterize()}
        >
          {countOf('cached') > 0 && countOf('cached') < cells.length ? 'Resume' : 'Characterize'}
        </button>
      {/if}
    </div>
    <DataTable
      noun="cells"
      rows={cells}
      {columns}
      selected={cell?.name}
      onselect={({ name }: CellStatus) => (chosen = name)}
    />
    {#if shown.result?.skipped.length}
      <details class="small">
        <summary>{shown.result.skipped.length} skipped at import</summary>
        {#each shown.result.skipped as skipped, i (i)}<p>
            <span class="name">{skipped.cell}</span> <span class="muted">{skipped.reason}</span>
          </p>{/each}
      </details>
    {/if}
  </section>
{/snippet}

{#snippet browser()}
  {#if cell?.status === 'cached' && status.result}
    <CellBrowser {library} cell={cell.name} status={status.result} />
  {:else if cell}
    <div class="placeholder">
      <p>
        <strong>{cell.name}</strong>
        {cell.status === 'running'
          ? 'is being measured…'
          : cell.status === 'failed'
            ? 'failed:'
            : `is ${LABELS[cell.status]}${cell.reason ? ':' : ' at this corner.'}`}
      </p>
      {#if cell.reason}<p class="alert">{cell.reason}</p>{/if}
      <p>
        <button disabled={activity.job !== undefined} onclick={() => characterize([cell.name])}>
          Measure this cell
        </button>
      </p>
    </div>
  {/if}
{/snippet}

<div class="panes">
  <Split
    name="libraries"
    panes={[
      [list, 27],
      [browser, 73],
    ]}
  />
</div>

<style>
  .panes {
    flex: 1;
    min-height: 0;
  }
  .corner {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: 8px;
    align-items: center;
    padding: 12px;
    border-bottom: 1px solid var(--line);
  }
  select {
    grid-column: span 2;
  }
  label input {
    width: 100%;
    color: var(--text);
    font-size: 13px;
  }
  details {
    flex: none;
    max-height: 40%;
    padding: 6px 12px;
    overflow-y: auto;
    border-top: 1px solid var(--line);
  }
</style>
