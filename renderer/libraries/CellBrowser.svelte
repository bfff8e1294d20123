<!-- This pane plots one cell's curves, alone or against those of another cell or corner. -->
<script lang="ts">
  import type { Result } from '../../electron/api/contract.ts';
  import { overlaid } from '../../electron/presentation/plots.ts';
  import { cornerName } from '../../electron/presentation/wording.ts';
  import PlotCard from '../charts/PlotCard.svelte';
  import { Query } from '../state/query.svelte.ts';

  const { library, cell, status }: { library: string; cell: string; status: Result<'cornerStatus'> } =
    $props();
  let given: { cell: string; state?: number; loadFf?: number } = $derived({ cell });
  let otherCell = $state('');
  let otherCorner = $state('');
  const described = new Query('describeCell', () => ({ name: library, cell }));
  const own = new Query('cellCurves', () => ({ name: library, settings: status.corner, ...given }));
  const other = new Query(
    'cellCurves',
    () => {
      const settings = status.corners.find((corner) => cornerName(corner) === otherCorner) ?? status.corner;
      const request = {
        name: library,
        cell: otherCell || cell,
        settings,
        state: own.result?.state,
        loadFf: own.result?.loadFf,
      };
      return own.result && (otherCell || otherCorner) ? request : undefined;
    },
    0,
  );

  const plots = $derived(own.result?.plots.map((plot, i) => overlaid(plot, other.result?.plots[i])) ?? []);
  const error = $derived(own.error ?? other.error);
</script>

<section class="pane" aria-label="Cell">
  <div class="controls">
    <h3 class="name">{cell}</h3>
    <label>
      State
      <select
        value={own.result?.state}
        onchange={(event) => (given = { ...given, state: event.currentTarget.selectedIndex })}
      >
        {#each described.result?.states ?? [] as { name }, state (state)}<option value={state}>
            {name}
          </option>{/each}
      </select>
    </label>
    <label>
      Load (fF)
      <input
        type="number"
        min="0"
        step="any"
        value={own.result?.loadFf}
        onchange={({ currentTarget }) =>
          (given = { ...given, loadFf: currentTarget.value ? currentTarget.valueAsNumber : undefined })}
      />
    </label>
    <span class="spacer"></span>
    <span class="against">
      <span class="muted">Against</span>
      <select aria-label="Cell to compare with" bind:value={otherCell}>
        <option value="">this cell</option>
        {#each status.cells as { name } (name)}<option>{name}</option>{/each}
      </select>
      <select aria-label="Corner to compare with" bind:value={otherCorner}>
        <option value="">this corner</option>
        {#each status.corners.map(cornerName) as text (text)}<option>{text}</option>{/each}
      </select>
    </span>
  </div>
  {#if error ?? other.result ?? other.progress}
    <p class="note small" class:alert={error} class:muted={!error}>
      {error ??
        (other.result
          ? `Dashed: ${otherCell || cell}, ${other.result.stateName}, at ${otherCorner || 'this corner'}.`
          : `${other.progress?.stage ?? ''}…`)}
    </p>
  {/if}
  <div class="cards">
    {#each plots as plot (plot.title)}<PlotCard {plot} empty="None in this state." />{/each}
  </div>
</section>

<style>
  .controls,
  .against {
    display: flex;
    flex-wrap: wrap;
    gap: 6px 12px;
    align-items: center;
  }
  .controls {
    padding: 12px 12px 0;
  }
  h3 {
    font-size: 14px;
  }
  label {
    color: var(--muted);
  }
  select,
  input {
    max-width: 210px;
    color: var(--text);
  }
  input {
    width: 70px;
  }
  .note {
    padding: 6px 12px 0;
  }
  .cards {
    grid-template-columns: repeat(2, minmax(0, 1fr));
  }
</style>
