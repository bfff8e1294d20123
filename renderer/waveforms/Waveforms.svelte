<script lang="ts">
  import type { Trace } from '../../electron/api/inspection.ts';
  import { counted, percent, significant } from '../../electron/api/wording.ts';
  import { themeColours } from '../charts/chart.ts';
  import LineChart from '../charts/LineChart.svelte';
  import type { Selection } from '../state/selection.svelte.ts';
  import { TIME_AXIS_HEIGHT, type TimeRange, waveformChart } from './waveform-chart.ts';

  const { selection }: { selection: Selection } = $props();
  const ZOOM_KEYS: Partial<Record<string, number>> = { '+': 2 / 3, '=': 2 / 3, '-': 1.5 };

  let showFits = $state(true);
  /** A zoom belongs to one site; another opens whole. */
  let zoomed: { site: unknown; rangePs: TimeRange } | undefined = $state.raw();
  const table = $derived(selection.waveforms);
  const rangePs: TimeRange = $derived(
    zoomed && zoomed.site === selection.site ? zoomed.rangePs : [0, table?.endPs ?? 1],
  );

  function onRange(range: TimeRange): void {
    zoomed = { site: selection.site, rangePs: range };
  }

  function onkeydown(event: KeyboardEvent): void {
    const factor = ZOOM_KEYS[event.key];
    const withControl = event.ctrlKey || event.metaKey;
    if (event.key === '0' && withControl) {
      event.preventDefault();
      zoomed = undefined;
    } else if (
      factor &&
      table &&
      !withControl &&
      !(event.target as Element).matches('input:not([type=range], [type=checkbox])')
    ) {
      const [middlePs, halfPs] = [
        (rangePs[0] + rangePs[1]) / 2,
        Math.max(0.5, (factor * (rangePs[1] - rangePs[0])) / 2),
      ];
      onRange([Math.max(0, middlePs - halfPs), Math.min(table.endPs, middlePs + halfPs)]);
    }
  }

  function placeOf({ depth }: Trace): string {
    if (depth < 0) return 'struck node';
    return depth === 0 ? 'gate output' : `${counted(depth, 'gate')} on`;
  }
</script>

<svelte:window {onkeydown} />

<section aria-label="Waveforms">
  <div class="pane-header">
    <h2>Waveforms</h2>
    <span class="spacer"></span>
    <span class="muted small"><b class="pulse">━</b> simulated</span>
    {#if selection.spice}<span class="muted small"><b class="spice">┅</b> ngspice</span>{/if}
    <label class="muted small">
      <b class="fit">╍</b> Weibull fit <input type="checkbox" bind:checked={showFits} />
    </label>
    <button
      class="plain"
      title="Ctrl+wheel and +/- zoom, dragging pans, Ctrl+0 fits"
      onclick={() => (zoomed = undefined)}
    >
      Fit
    </button>
  </div>
  {#if table}
    <div class="lanes" style:--lanes={table.traces.length + 1}>
      <ul style:padding-bottom="{TIME_AXIS_HEIGHT}px">
        <li>
          <p>Strike current</p>
          <p class="muted small">
            {significant(selection.chargeFc)} fC · τ {significant(selection.settings.tauPs)} ps
          </p>
        </li>
        {#each table.traces as trace, i (i)}
          <li>
            <p>
              <span class="name" title={trace.name}>{trace.name}</span><span class="muted small">
                {placeOf(trace)}
              </span>
            </p>
            <p class="muted small">
              {trace.widthPs > 0 ? `${significant(trace.widthPs)} ps wide` : 'stays right'} · {significant(
                trace.heightV,
              )} V high
            </p>
            {#if trace.weibull && showFits}
              {@const { a, b, c, error } = trace.weibull}
              <p
                class="fit small"
                title="Shape a, scale b in ps to the power a, height c, and the RMS error over the pulse's height"
              >
                a {significant(a)} · b {significant(b)} · c {significant(c)} V · {percent(error)} off
              </p>
            {/if}
          </li>
        {/each}
      </ul>
      <LineChart
        label="Strike current and voltages against time"
        config={waveformChart({ table, spice: selection.spice, showFits, rangePs, onRange }, themeColours())}
      />
    </div>
  {:else if selection.details}
    <p class="placeholder">No strike can flip this gate's output.</p>
  {/if}
</section>

<style>
  section {
    display: flex;
    flex-direction: column;
    height: 100%;
  }
  .lanes {
    display: grid;
    flex: 1;
    grid-template: minmax(calc(var(--lanes) * 48px + 26px), 1fr) / 256px 1fr;
    min-height: 0;
    overflow-y: auto;
  }
  ul {
    display: grid;
    grid-template: repeat(var(--lanes), minmax(0, 1fr)) / minmax(0, 1fr);
    margin: 0;
    padding: 0 4px 0 12px;
  }
  li {
    display: grid;
    align-content: center;
    border-top: 1px solid var(--line);
    line-height: 1.25;
  }
  li p {
    display: flex;
    gap: 8px;
    align-items: baseline;
    overflow: hidden;
    white-space: nowrap;
  }
  label {
    display: flex;
    gap: 4px;
    align-items: center;
  }
  .pulse {
    color: var(--pulse);
  }
  .spice {
    color: var(--spice);
  }
  .fit {
    color: var(--accent);
  }
</style>
