<!-- These panes list the testability of each net, and colour the schematic by it. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { Testability } from '../../electron/api/testability.ts';
  import {
    randomCoveragePlot,
    testableProbabilities,
    VERDICTS,
  } from '../../electron/presentation/sheets/testability.ts';
  import { significant } from '../../electron/presentation/wording.ts';
  import PlotCard from '../charts/PlotCard.svelte';
  import type { Colouring } from '../schematic/colouring.ts';
  import Schematic from '../schematic/Schematic.svelte';
  import type { Selection } from '../state/selection.svelte.ts';
  import type { Column } from '../widgets/column.ts';
  import DataTable from '../widgets/DataTable.svelte';
  import Split from '../widgets/Split.svelte';

  type Row = Testability['nets'][number] & { place: number; worst: number };

  const { result, selection }: { result: Testability; selection: Selection } = $props();
  const PROBABILITIES = {
    one: 'One',
    observability: 'Observed',
    stuckAt0: 'Stuck at 0',
    stuckAt1: 'Stuck at 1',
  } as const;
  const keys = Object.keys(PROBABILITIES) as (keyof typeof PROBABILITIES)[];
  const unhit = $derived(
    new Map(result.unhit.map((fault) => [`stuckAt${fault.stuckAt} ${fault.net}`, fault])),
  );
  const rows: Row[] = $derived(
    testableProbabilities(result)
      .map((probabilities, place) => ({ ...result.nets[place], place, worst: Math.min(1, ...probabilities) }))
      .sort((a, b) => a.worst - b.worst),
  );
  let selected = $derived(rows.find(({ gate }) => gate !== undefined && gate === selection.gate));
  const columns: Column<Row>[] = [
    { title: 'Net', width: 'minmax(0, 1fr)', value: ({ name }) => name },
    ...keys.map((key): Column<Row> => {
      const statusOf = ({ place }: Row): keyof typeof VERDICTS | undefined =>
        unhit.get(`${key} ${place}`)?.status;
      return {
        title: PROBABILITIES[key],
        width: '76px',
        value: (row) => row[key],
        text: (row) => (statusOf(row) ? VERDICTS[statusOf(row) ?? 'unhit'] : significant(row[key])),
        isAlert: (row) =>
          key.startsWith('stuck') && row[key] < result.threshold && statusOf(row) !== 'redundant',
      };
    }),
  ];
  const byGate = (valueOf: (row: Row) => number): Map<string, number> =>
    new Map(rows.flatMap((row) => (row.gate === undefined ? [] : [[row.gate, valueOf(row)]])));
  const colourings: Colouring[] = $derived.by(() => {
    const patterns = byGate(({ worst }) => 1 / (worst || 1 / result.patterns));
    return [
      {
        label: 'patterns to detect',
        values: patterns,
        top: Math.max(100, patterns.values().next().value ?? 1),
        isLogarithmic: true,
      },
      ...keys.map((key) => ({
        label: PROBABILITIES[key].toLowerCase(),
        values: byGate((row) => row[key]),
        top: 1,
      })),
    ];
  });
  let colouring = $derived(colourings[0]);
  const vectors = $derived(
    [0, 1]
      .flatMap((level) => unhit.get(`stuckAt${level} ${selected?.place ?? ''}`) ?? [])
      .filter(({ vector }) => vector),
  );

  function onselect(row: Row): void {
    selected = row;
    if (row.gate !== undefined) void selection.selectGate(row.gate);
  }

  $effect(() => {
    const hardest = rows.find(({ gate }) => gate !== undefined);
    if (hardest) untrack(() => onselect(hardest));
  });
</script>

{#snippet table()}
  <div class="pane">
    <DataTable noun="nets" {rows} {columns} selected={selected?.name} {onselect} />
    {#each vectors as { stuckAt, vector } (stuckAt)}
      <label class="bar small">
        Test for stuck at {stuckAt}<input class="name spacer" readonly value={vector} />
      </label>
    {/each}
  </div>
{/snippet}

{#snippet coverage()}<div class="one-card"><PlotCard plot={randomCoveragePlot(result)} /></div>{/snippet}

{#snippet results()}<Split
    name="net results"
    direction="vertical"
    panes={[
      [table, 60],
      [coverage, 40],
    ]}
  />{/snippet}

{#snippet colours()}
  <select aria-label="Colour by" bind:value={colouring}>
    {#each colourings as each (each.label)}<option value={each}>{each.label}</option>{/each}
  </select>
{/snippet}

{#snippet drawing()}<Schematic {selection} {colouring} tabs={colours} />{/snippet}

<Split
  name="nets"
  panes={[
    [results, 44],
    [drawing, 56],
  ]}
/>

<style>
  select {
    margin-left: 6px;
  }
  label {
    border-top: 1px solid var(--line);
    border-bottom: 0;
  }
</style>
