<!-- The latch lab shows latches side by side, the matrix of one latch's struck nodes, and one strike's waveforms. -->
<script lang="ts">
  import { BUILT_IN_LATCHES, type LatchRequest } from '../../electron/api/latches.ts';
  import { latchSheet, markOf, strikeAt, tracePlot } from '../../electron/presentation/sheets/latches.ts';
  import PlotCard from '../charts/PlotCard.svelte';
  import { pairsIn, wordsIn } from '../dialogs/word-lists.ts';
  import { activity } from '../state/activity.svelte.ts';
  import { appState } from '../state/app-state.svelte.ts';
  import { call } from '../state/client.ts';
  import { dialogs } from '../state/dialogs.svelte.ts';
  import { fileName, save } from '../state/files.ts';
  import { Query } from '../state/query.svelte.ts';
  import TextTable from '../widgets/TextTable.svelte';

  const TYPING_MS = 400;
  let names = $state('');
  let pins = $state('');
  let cells: string[] = $state.raw([]);
  let chargeFc: number | null | undefined = $state();
  let triples = $state(false);
  let place = $state(1);
  let picked: string[] = $state.raw([]);

  const common = $derived({
    library: appState.libraryName,
    cells: cells.length > 0 ? cells : undefined,
    pins: Object.fromEntries(
      wordsIn(pins).flatMap((word) => (/.=./.test(word) ? pairsIn(word) : [])),
    ) as LatchRequest['pins'],
    settings: { ...appState.choices.settings, chargeFc: chargeFc ?? undefined },
  });
  const lab = new Query(
    'strikeLatches',
    () => ({ ...common, triples, latches: names.trim() ? wordsIn(names) : undefined }),
    TYPING_MS,
  );
  const sheet = $derived(lab.result && latchSheet(lab.result));
  const latch = $derived(lab.result?.latches.at(place) ?? lab.result?.latches[0]);
  /** Until the user picks one, the first that does harm. */
  const strike = $derived(
    latch &&
      (strikeAt(latch, picked[0], picked[1]) ??
        latch.strikes.find(({ verdict }) => verdict === 'flips') ??
        latch.strikes[0]),
  );
  const trace = new Query(
    'traceLatch',
    () => latch && strike && { ...common, latch: latch.name, nodes: strike.nodes, state: strike.state },
  );

  async function report(): Promise<void> {
    if (!lab.result) return;
    const { fileName: name, text } = await call('reportLatches', lab.result);
    await save(name, text);
  }
</script>

<section class="pane" aria-label="Latch lab">
  <div class="bar">
    <label class="names">
      Latches <input
        placeholder={cells.length > 0
          ? 'the names of subcircuits'
          : `${BUILT_IN_LATCHES.join(' ')}, or cells of the library`}
        bind:value={names}
      />
    </label>
    <button
      onclick={async () =>
        (cells = cells.length > 0 ? [] : await dialogs.chooseFiles('Choose SPICE files with latches', true))}
    >
      {cells.length > 0 ? `✕ ${fileName(cells[0])}` : 'From a file…'}
    </button>
    <label title="For pins whose names do not tell: data, clock, clockBar, output, 0 or 1">
      Pins <input placeholder="SE=0 PHI=clock" bind:value={pins} />
    </label>
    <label>
      Charge (fC) <input
        class="short"
        type="number"
        min="0"
        step="any"
        placeholder={String(lab.result?.chargeFc ?? '')}
        bind:value={chargeFc}
      />
    </label>
    <label><input type="checkbox" bind:checked={triples} /> Triples</label>
    <button disabled={!lab.result} onclick={() => activity.reporting(report)}>Report</button>
  </div>
  {#if lab.result && sheet && latch}
    <div class="body">
      <TextTable
        table={sheet.tables[0]}
        current={lab.result.latches.indexOf(latch)}
        onopen={(row: number) => (place = row)}
      />
      <div class="detail">
        <section aria-label="Matrix">
          <h2>{latch.name}: one node on the diagonal, two elsewhere</h2>
          <table class="small">
            <thead>
              <tr>
                <td></td>{#each latch.nodes as node (node)}<th title={node}>{node}</th>{/each}
              </tr>
            </thead>
            <tbody>
              {#each latch.nodes as a (a)}
                <tr>
                  <th scope="row" title={a}>{a}</th>
                  {#each latch.nodes as b (b)}
                    {@const own = strikeAt(latch, a, b)}
                    <td>
                      <button
                        class={own?.verdict}
                        aria-pressed={own === strike}
                        aria-label="{a} and {b}: {own?.verdict}"
                        onclick={() => (picked = [a, b])}
                      >
                        {markOf(own)}
                      </button>
                    </td>
                  {/each}
                </tr>
              {/each}
            </tbody>
          </table>
        </section>
        {#if trace.result && strike}<PlotCard plot={tracePlot(trace.result, strike.nodes)} />{/if}
      </div>
      <p class="muted small">{sheet.note}</p>
      {#each sheet.tables.slice(1 + lab.result.latches.length) as table (table.title)}<TextTable
          {table}
        />{/each}
    </div>
  {:else}
    <p class="placeholder" class:alert={lab.error}>
      {lab.error ?? `${lab.progress?.stage ?? 'Reading the latches'}…`}
    </p>
  {/if}
</section>

<style>
  label {
    display: flex;
    gap: 5px;
    align-items: center;
    color: var(--muted);
  }
  input {
    color: var(--text);
  }
  .names,
  .names input {
    flex: 1;
  }
  .short {
    width: 72px;
  }
  .body {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 14px;
    align-content: start;
    padding: 12px 16px;
    overflow: auto;
  }
  .detail {
    display: grid;
    grid-template: minmax(340px, auto) / fit-content(60%) minmax(0, 1fr);
    gap: 20px;
  }
  .detail section {
    overflow-x: auto;
  }
  table {
    width: auto;
    margin-top: 6px;
  }
  th,
  td {
    max-width: 64px;
    padding: 1px;
    overflow: hidden;
    border: 0;
    text-align: center;
    text-overflow: ellipsis;
  }
  td button {
    width: 42px;
    padding: 0;
    border-color: transparent;
    background: var(--panel);
  }
  td button.survives {
    background: var(--selected);
  }
  td button.flips {
    background: var(--alert-ground);
    color: var(--alert);
  }
  td button[aria-pressed='true'] {
    border-color: var(--text);
  }
</style>
