<!-- These panes list the faults of RTL, with the source and the test of the chosen one. -->
<script lang="ts">
  import type { DesignRequest } from '../../electron/api/analysis.ts';
  import { type Atpg, FAULT_STATUSES } from '../../electron/api/atpg.ts';
  import { placeText, statusText, testCoveragePlot } from '../../electron/presentation/sheets/testability.ts';
  import PlotCard from '../charts/PlotCard.svelte';
  import { activity } from '../state/activity.svelte.ts';
  import { call } from '../state/client.ts';
  import { save } from '../state/files.ts';
  import { Query } from '../state/query.svelte.ts';
  import type { Column } from '../widgets/column.ts';
  import DataTable from '../widgets/DataTable.svelte';
  import Split from '../widgets/Split.svelte';
  import DigitalWaves from './DigitalWaves.svelte';
  import { keyOf, marksOf, type SourcePlace } from './gutter.ts';
  import SourcePane from './SourcePane.svelte';

  type Row = Atpg['faults'][number] & { name: string };

  const {
    result,
    files,
    request,
  }: { result: Atpg; files: { file: string; text: string }[]; request: DesignRequest } = $props();
  const REASONS = {
    undetectable: 'It is proved that no sequence of any length shows this fault from every power-up state.',
    noneFound: 'No test is this short. Allow more frames.',
    timedOut: 'The search ran out of time. Allow more time for a fault.',
  };
  const rows: Row[] = $derived(result.faults.map((fault) => ({ ...fault, name: String(fault.id) })));
  let selected = $derived(rows.at(0));
  const isOpen = ({ status }: Row): boolean => FAULT_STATUSES.indexOf(status) > 1;
  const marks = $derived(
    marksOf(rows, (own) => {
      const detected = own.filter(({ status }) => status === 'detected').length;
      const heat = detected === own.length ? 0 : own.some(isOpen) ? 1 : 0.4;
      return { heat, text: `${detected}/${own.length}`, isAlert: own.some(isOpen) };
    }),
  );
  const columns: Column<Row>[] = [
    { title: 'At', width: 'minmax(0, 3fr)', value: ({ text }) => text },
    { title: 'Line', width: '36px', value: ({ line }) => line },
    { title: 'Kind', width: '76px', value: ({ kind }) => kind },
    { title: 'Fault', width: 'minmax(0, 2.4fr)', value: ({ effect }) => effect },
    {
      title: 'Outcome',
      width: '90px',
      value: ({ status }) => statusText(status, result.frames),
      isAlert: isOpen,
    },
    {
      title: 'Test',
      width: '32px',
      value: ({ test = -1 }) => test + 1,
      text: ({ test }) => (test === undefined ? '' : String(test + 1)),
    },
  ];
  const trace = new Query('traceTest', () =>
    selected?.test === undefined
      ? undefined
      : {
          ...request,
          fault: selected.id,
          inputs: result.tests[selected.test].inputs.slice(0, selected.frames),
        },
  );

  function selectLine(place: SourcePlace): void {
    const own = rows.filter((row) => keyOf(row) === keyOf(place));
    selected = own.find(({ status }) => status !== 'detected') ?? own.at(0);
  }

  async function saveMutant(id: number): Promise<void> {
    const [{ fileName, text }] = (await call('exportMutants', { ...request, faults: [id] })).mutants;
    await save(fileName, text);
  }
</script>

{#snippet source()}<SourcePane
    {files}
    {marks}
    {selected}
    legend="Faults detected on each line"
    onselect={selectLine}
  />{/snippet}

{#snippet table()}
  <div class="pane">
    <DataTable
      noun="faults"
      {rows}
      {columns}
      selected={selected?.name}
      onselect={(row: Row) => (selected = row)}
    />
  </div>
{/snippet}

{#snippet waves()}
  <section class="pane" aria-label="Test">
    {#if selected}
      {@const { id, status, text, effect } = selected}
      <div class="pane-header">
        <p class="title">
          <span class="muted">{placeText(selected)}</span> <code class="name">{text}</code>
          <span class="muted">·</span>
          {effect}
        </p>
        <button class="plain" onclick={() => activity.reporting(() => saveMutant(id))}>
          Save faulty source…
        </button>
      </div>
      {#if status !== 'detected'}
        <p class="placeholder">{REASONS[status]}</p>
      {:else if trace.result}
        <DigitalWaves trace={trace.result} />
      {:else}
        <p class="placeholder" class:alert={trace.error}>{trace.error ?? 'Simulating…'}</p>
      {/if}
    {/if}
  </section>
{/snippet}

{#snippet coverage()}<div class="one-card"><PlotCard plot={testCoveragePlot(result)} /></div>{/snippet}

{#snippet above()}<Split
    name="faults"
    panes={[
      [source, 48],
      [table, 52],
    ]}
  />{/snippet}

{#snippet below()}<Split
    name="test"
    panes={[
      [waves, 70],
      [coverage, 30],
    ]}
  />{/snippet}

<Split
  name="sequences"
  direction="vertical"
  panes={[
    [above, 45],
    [below, 55],
  ]}
/>

<style>
  .title {
    flex: 1;
    overflow: hidden;
    padding-left: 8px;
    text-overflow: ellipsis;
  }
</style>
