<!-- This pane draws the current and the voltages of the selected strike, with two cursors. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Curve, Trace, WaveformFormat } from '../../electron/api/inspection.ts';
  import { counted, percent, significant, widthText } from '../../electron/presentation/wording.ts';
  import { faint, themeColours } from '../charts/chart.ts';
  import { dashedLook, type Lane, type LaneView, spiceLook, timeLine } from '../charts/lane-chart.ts';
  import Lanes from '../charts/Lanes.svelte';
  import { call } from '../state/client.ts';
  import { pngOf, save } from '../state/files.ts';
  import type { Selection, TimeRange } from '../state/selection.svelte.ts';
  import Menu from '../widgets/Menu.svelte';
  import { edgesOf, valueAtTime } from './measures.ts';

  const { selection, tabs }: { selection: Selection; tabs: Snippet } = $props();
  const ZOOM_KEYS: Partial<Record<string, number>> = { '+': 2 / 3, '=': 2 / 3, '-': 1.5 };
  const CURSOR_NAMES = ['A', 'B'];

  let showFits = $state(true);
  let isOverlaid = $state(false);
  const { waveforms: table, spice, cursorsPs } = $derived(selection);
  const rangePs: TimeRange = $derived(selection.rangePs ?? [0, table?.endPs ?? 1]);
  const colours = $derived(themeColours());
  const colourOf = (trace: number): string =>
    isOverlaid ? colours.palette[trace % colours.palette.length] : colours.pulse;

  const view: LaneView | undefined = $derived.by(() => {
    if (!table) return undefined;
    const lanes = table.traces.map(({ volts, weibull }, i): Lane => {
      const lines: Lane['lines'] = [[volts, { borderColor: colourOf(i) }]];
      if (weibull && showFits)
        lines.unshift([weibull.volts, dashedLook(isOverlaid ? colourOf(i) : colours.accent)]);
      const fromSpice = spice?.traces.at(i)?.volts;
      if (fromSpice) lines.unshift([fromSpice, spiceLook(colours)]);
      return { top: table.vdd, unit: 'V', lines };
    });
    const current: Lane = {
      top: Number(Math.max(...table.currentMa.values).toPrecision(2)) || 1,
      unit: 'mA',
      lines: [
        [
          table.currentMa,
          { borderColor: colours.wire, fill: { target: 'origin', above: faint(colours.wire) } },
        ],
        ...table.furtherCurrentsMa.map((curve): Lane['lines'][number] => [curve, dashedLook(colours.text)]),
      ],
    };
    const overlaid = { ...lanes[0], rows: lanes.length, lines: lanes.flatMap(({ lines }) => lines) };
    return {
      rangePs,
      lanes: [current, ...(isOverlaid ? [overlaid] : lanes)],
      annotations: cursorsPs.map((timePs, i) => timeLine(timePs, CURSOR_NAMES[i], colours.text, colours)),
      zoom: { endPs: table.endPs, onRange: (range) => (selection.rangePs = range) },
    };
  });

  /** The first cursor to be set is always A. */
  function setCursor(cursor: number, timePs: number): void {
    selection.cursorsPs = cursorsPs.toSpliced(cursor, 1, timePs);
  }

  function moveCursor(event: KeyboardEvent): void {
    if (event.key === 'Escape') selection.cursorsPs = [];
    if (!table || (event.key !== 'ArrowLeft' && event.key !== 'ArrowRight')) return;
    event.preventDefault();
    const cursor = Number(event.shiftKey);
    const edgesPs = table.traces
      .flatMap(({ volts }) => edgesOf(volts, table.vdd))
      .filter((ps) => ps < table.endPs)
      .sort((a, b) => a - b);
    const fromPs = cursorsPs.at(cursor) ?? cursorsPs.at(0);
    const next =
      event.key === 'ArrowRight'
        ? edgesPs.find((ps) => ps > (fromPs ?? 0))
        : edgesPs.findLast((ps) => ps < (fromPs ?? Infinity));
    if (next !== undefined) setCursor(cursor, next);
  }

  function zoom(event: KeyboardEvent): void {
    const factor = ZOOM_KEYS[event.key];
    const isTyping = (event.target as Element).matches('input:not([type=range], [type=checkbox])');
    if (event.ctrlKey || event.metaKey) {
      if (event.key !== '0') return;
      event.preventDefault();
      selection.rangePs = undefined;
    } else if (factor && table && !isTyping) {
      const middlePs = cursorsPs.at(0) ?? (rangePs[0] + rangePs[1]) / 2;
      const halfPs = Math.max(0.5, (factor * (rangePs[1] - rangePs[0])) / 2);
      selection.rangePs = [Math.max(0, middlePs - halfPs), Math.min(table.endPs, middlePs + halfPs)];
    }
  }

  async function exportAs(format: WaveformFormat | 'png'): Promise<void> {
    if (!selection.strike) return;
    const { fileName, text } = await call('exportWaveforms', {
      ...selection.strike,
      format: format === 'png' ? 'svg' : format,
    });
    await (format === 'png'
      ? save(fileName.replace(/svg$/, 'png'), await pngOf(text))
      : save(fileName, text));
  }

  function placeOf({ depth }: Trace): string {
    if (depth < 0) return 'struck node';
    return depth === 0 ? 'gate output' : `${counted(depth, 'gate')} on`;
  }
</script>

<svelte:window onkeydown={zoom} />

{#snippet reading(curve: Curve, unit: string)}
  {#if cursorsPs.length > 0}
    <span class="spacer"></span><b class="reading" title="At cursor A">
      {valueAtTime(curve, cursorsPs[0]).toFixed(3)}
      {unit}
    </b>
  {/if}
{/snippet}

<section class="pane" aria-label="Waveforms">
  <div class="pane-header">
    {@render tabs()}
    <span class="spacer"></span>
    <label class="muted small"><input type="checkbox" bind:checked={isOverlaid} /> Overlay</label>
    <label class="muted small"><input type="checkbox" bind:checked={showFits} /> Weibull fits</label>
    <button class="plain" title="Ctrl+0" onclick={() => (selection.rangePs = undefined)}>Fit</button>
    <Menu
      text="Export ▾"
      label="Export waveforms"
      items={[
        ['PNG', () => exportAs('png')],
        ['SVG', () => exportAs('svg')],
        ['CSV', () => exportAs('csv')],
        ['SPICE raw', () => exportAs('raw')],
        ['ngspice deck', () => exportAs('deck')],
      ]}
    />
  </div>
  {#if table && view}
    <Lanes
      {view}
      label="Strike current and voltages"
      onpick={(timePs: number, event: PointerEvent) =>
        setCursor(Number(event.button === 1 || event.shiftKey), timePs)}
      onkeydown={moveCursor}
    >
      <li>
        <p>Strike current</p>
        <p class="muted small">
          {selection.strike?.event.strikes.map(({ chargeFc }) => significant(chargeFc)).join(' + ')} fC · τ {significant(
            selection.settings.tauPs,
          )} ps
          {@render reading(table.currentMa, 'mA')}
        </p>
      </li>
      {#each table.traces as trace, i (i)}
        <li>
          <p>
            {#if isOverlaid}<b style:color={colourOf(i)} aria-hidden="true">━</b>{/if}
            <span class="name" title={trace.name}>{trace.name}</span><span class="muted small">
              {placeOf(trace)}
            </span>
          </p>
          <p class="muted small">
            {widthText(trace)} · {significant(trace.heightV)} V high
            {@render reading(trace.volts, 'V')}
          </p>
          {#if trace.weibull && showFits}
            {@const { a, b, c, error } = trace.weibull}
            <p
              class="accent small"
              title="Shape a, scale b in ps to the power a, height c, and the RMS error over the pulse's height"
            >
              a {significant(a)} · b {significant(b)} · c {significant(c)} V · {percent(error)} off
            </p>
          {/if}
        </li>
      {/each}
    </Lanes>
    <div class="pane-footer muted small">
      {#each cursorsPs as timePs, i (i)}<span>
          {CURSOR_NAMES[i]} <b class="reading">{timePs.toFixed(1)} ps</b>
        </span>{/each}
      {#if cursorsPs.length === 2}
        <span>B − A <b class="reading">{(cursorsPs[1] - cursorsPs[0]).toFixed(1)} ps</b></span>
      {:else}
        <span>{cursorsPs.length === 0 ? 'Click sets cursor A' : 'Middle-click sets B'}</span>
      {/if}
      <span class="spacer"></span>
      <span><i class="key pulse"></i> simulated</span>
      {#if showFits}<span><i class="key dashed accent"></i> fit</span>{/if}
      {#if spice}<span><i class="key dotted spice"></i> ngspice</span>{/if}
      <span><i class="key dotted"></i> VDD/2</span>
    </div>
  {:else if selection.details && !selection.site}
    <p class="placeholder">No strike can flip this gate's output.</p>
  {:else if selection.gate !== undefined && !selection.error}
    <p class="placeholder">Simulating the likeliest strike on {selection.gate}…</p>
  {/if}
</section>

<style>
  .reading {
    color: var(--text);
    font-weight: 600;
  }
</style>
