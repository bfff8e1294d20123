<!-- This pane shows how two runs differ in their inputs and their gates. -->
<script lang="ts">
  import type { Result } from '../../electron/api/contract.ts';
  import { percent, signed, significant } from '../../electron/presentation/wording.ts';
  import type { Column } from '../widgets/column.ts';
  import DataTable from '../widgets/DataTable.svelte';

  type Gate = Result<'compareRuns'>['gates'][number];

  const { comparison }: { comparison: Result<'compareRuns'> } = $props();
  const { before, after, differences, gates } = $derived(comparison);
  const overlap = $derived(
    before.interval &&
      after.interval &&
      before.interval[0] <= after.interval[1] &&
      after.interval[0] <= before.interval[1],
  );
  const fitColumn = (title: string, side: 'before' | 'after'): Column<Gate> => ({
    title,
    width: '76px',
    value: (gate) => gate[side] ?? -1,
    text: (gate) => (gate[side] === null ? 'absent' : significant(gate[side])),
  });
  const columns: Column<Gate>[] = [
    { title: 'Gate', width: 'minmax(0, 1fr)', value: (gate) => gate.name },
    { title: 'Cell', width: 'minmax(0, 1fr)', value: (gate) => gate.cell },
    fitColumn('A', 'before'),
    fitColumn('B', 'after'),
    {
      title: 'B − A',
      width: '84px',
      value: (gate) => gate.change,
      text: (gate) => signed(gate.change),
      share: (gate) => Math.abs(gate.change / (gates[0].change || 1)),
    },
    {
      title: 'Change',
      width: '76px',
      value: (gate) => (gate.before ? gate.change / gate.before : 0),
      text: (gate) => (gate.before ? signed(gate.change / gate.before, percent) : '-'),
    },
  ];
</script>

<section class="pane" aria-label="Comparison">
  <div class="sides">
    {#each [['A', before], ['B', after]] as const as [letter, run], side (letter)}
      <div>
        <h2>{letter} · run {run.id}</h2>
        <p class="figure">{significant(run.fit)} <span>FIT</span></p>
        <p class="muted small">{run.interval?.map(significant).join(' to ') ?? 'no interval'}</p>
        {#each differences as row (row.what)}<p>
            <span class="muted">{row.what}</span>
            {side ? row.after : row.before}
          </p>{/each}
      </div>
    {/each}
    <div>
      <h2>Change</h2>
      <p class="figure">{before.fit > 0 ? signed(after.fit / before.fit - 1, percent) : '-'}</p>
      {#if overlap}<p class="muted small">The intervals overlap, so this may be sampling alone.</p>{/if}
    </div>
  </div>
  <DataTable noun="gates" rows={gates} {columns} />
</section>

<style>
  .sides {
    display: grid;
    grid-template-columns: repeat(3, minmax(0, 1fr));
    gap: 16px;
    padding: 12px;
    border-bottom: 1px solid var(--line);
    overflow-wrap: anywhere;
  }
</style>
