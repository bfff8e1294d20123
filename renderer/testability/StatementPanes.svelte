<!-- These panes list the testability of each statement, and mark it in the source. -->
<script lang="ts">
  import type { Statement, Testability } from '../../electron/api/testability.ts';
  import {
    byHardness,
    placeText,
    randomCoveragePlot,
  } from '../../electron/presentation/sheets/testability.ts';
  import { significant } from '../../electron/presentation/wording.ts';
  import PlotCard from '../charts/PlotCard.svelte';
  import type { Column } from '../widgets/column.ts';
  import DataTable from '../widgets/DataTable.svelte';
  import Split from '../widgets/Split.svelte';
  import { keyOf, marksOf, type SourcePlace } from './gutter.ts';
  import SourcePane from './SourcePane.svelte';

  type Row = Statement & { name: string };

  const { result, files }: { result: Testability; files: { file: string; text: string }[] } = $props();
  const rows: Row[] = $derived(
    byHardness(result.statements ?? []).map((each, place) => ({ ...each, name: String(place) })),
  );
  let selected = $derived(rows.at(0));
  const probabilityText = (probability: number | null): string =>
    probability === null ? 'redundant' : significant(probability);
  /** It is half way at the threshold, and full a decade under it. */
  const heatOf = (share: number): number =>
    share < 1 ? Math.min(1, 0.5 - Math.log10(share) / 2) : 0.2 / share || 0;
  // The hardest of a line's statements comes first.
  const marks = $derived(
    marksOf(rows, ([{ worst, isHard }]) => ({
      heat: worst === null ? 0 : heatOf(worst / result.threshold),
      text: probabilityText(worst),
      isAlert: isHard,
    })),
  );
  const columns: Column<Row>[] = [
    { title: 'Statement', width: 'minmax(0, 3fr)', value: ({ text }) => text },
    {
      title: 'Line',
      width: 'minmax(0, 2fr)',
      value: (row) => `${row.instance && `${row.instance}, `}${placeText(row)}`,
    },
    {
      title: 'Worst',
      width: '66px',
      value: ({ worst }) => worst ?? 2,
      text: ({ worst }) => probabilityText(worst),
      isAlert: ({ isHard }) => isHard,
    },
    {
      title: 'Mean',
      width: '66px',
      value: ({ mean }) => mean ?? 2,
      text: ({ mean }) => probabilityText(mean),
    },
    {
      title: 'Observed',
      width: '62px',
      value: ({ observability }) => observability,
      text: ({ observability }) => significant(observability),
    },
  ];
</script>

{#snippet source()}
  <SourcePane
    {files}
    {marks}
    {selected}
    legend="The lowest detection probability of each line"
    onselect={(place: SourcePlace) => (selected = rows.find((row) => keyOf(row) === keyOf(place)))}
  />
{/snippet}

{#snippet table()}
  <div class="pane">
    <DataTable
      noun="statements"
      {rows}
      {columns}
      selected={selected?.name}
      onselect={(row: Row) => (selected = row)}
    />
  </div>
{/snippet}

{#snippet coverage()}<div class="one-card"><PlotCard plot={randomCoveragePlot(result)} /></div>{/snippet}

{#snippet results()}<Split
    name="statement results"
    direction="vertical"
    panes={[
      [table, 60],
      [coverage, 40],
    ]}
  />{/snippet}

<Split
  name="statements"
  panes={[
    [source, 50],
    [results, 50],
  ]}
/>
