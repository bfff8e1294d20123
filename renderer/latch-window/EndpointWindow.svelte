<!-- This pane draws the pulse at an endpoint against the latch window of a clock edge that the user can move. -->
<script lang="ts">
  import type { Scale } from 'chart.js';
  import type { AnnotationOptions } from 'chartjs-plugin-annotation';
  import type { Result } from '../../electron/api/contract.ts';
  import { percent, significant } from '../../electron/presentation/wording.ts';
  import { type ChartConfig, faint, lineOf, themeColours, thresholdLine } from '../charts/chart.ts';
  import ChartCanvas from '../charts/ChartCanvas.svelte';
  import type { Selection } from '../state/selection.svelte.ts';

  const { selection, waveforms }: { selection: Selection; waveforms: Result<'waveforms'> } = $props();
  const { setupPs, holdPs, clockPs } = $derived(selection.settings);
  const endpoint = $derived(waveforms.endpoints.find(({ name }) => name === waveforms.endpoint));
  const wrongPs = $derived(endpoint?.wrongPs ?? [[0, 0]]);
  const spansPs = $derived(endpoint?.spansPs ?? []);
  const marginPs = $derived(Math.abs(setupPs) + Math.abs(holdPs) + 5);
  const fromPs = $derived(Math.max(0, Math.floor(wrongPs[0][0] - marginPs)));
  const toPs = $derived(Math.ceil(wrongPs[wrongPs.length - 1][1] + marginPs));
  /** It starts with the window in the middle of the pulse. */
  let edgePs: number = $derived.by(() => {
    const [a, b] = wrongPs.reduce((widest, each) =>
      each[1] - each[0] > widest[1] - widest[0] ? each : widest,
    );
    return (a + b + setupPs - holdPs) / 2;
  });
  let isMovingEdge = $state(false);
  const isCaptured = $derived(spansPs.some(([a, b]) => a <= edgePs && edgePs <= b));

  const config: ChartConfig = $derived.by(() => {
    const colours = themeColours();
    const { vdd, traces } = waveforms;
    const { volts } = traces[traces.length - 1];
    const box = (xMin: number, xMax: number, backgroundColor: string): AnnotationOptions<'box'> => ({
      type: 'box',
      xMin,
      xMax,
      backgroundColor,
      borderWidth: 0,
    });
    const annotations: AnnotationOptions[] = [
      thresholdLine(vdd, 'y', colours),
      {
        ...box(edgePs - setupPs, edgePs + holdPs, faint(colours.accent)),
        borderWidth: 1,
        borderColor: colours.accent,
      },
      { type: 'line', scaleID: 'x', value: edgePs, borderColor: colours.text, borderWidth: 1.25 },
      ...spansPs.map(([a, b]): AnnotationOptions => ({
        ...box(a, b, colours.spice),
        yMax: -0.2 * vdd,
      })),
    ];
    const fill = {
      target: { value: vdd / 2 },
      [volts.values[0] > vdd / 2 ? 'below' : 'above']: faint(colours.pulse),
    };
    const axis = { grid: { color: colours.line, tickLength: 4 }, border: { color: colours.line } };
    return {
      data: {
        datasets: [
          lineOf(volts, {
            borderColor: colours.pulse,
            backgroundColor: 'transparent',
            fill: { above: 'transparent', below: 'transparent', ...fill },
          }),
        ],
      },
      options: {
        scales: {
          x: {
            type: 'linear',
            min: fromPs,
            max: toPs,
            ...axis,
            ticks: {
              color: colours.muted,
              includeBounds: false,
              maxTicksLimit: 5,
              maxRotation: 0,
              callback: (ps) => `${ps} ps`,
            },
          },
          y: {
            min: -0.28 * vdd,
            max: 1.15 * vdd,
            ...axis,
            afterBuildTicks: (scale: Scale) => void (scale.ticks = [{ value: 0 }, { value: vdd }]),
            ticks: { color: colours.muted, callback: (value) => (value === 0 ? '0' : `${value} V`) },
          },
        },
        plugins: { annotation: { annotations } },
      },
    };
  });
</script>

{#if endpoint}
  <select
    aria-label="Endpoint"
    value={endpoint.name}
    onchange={(event) => selection.selectEndpoint(event.currentTarget.value)}
  >
    {#each waveforms.endpoints as { name, capture }, i (i)}<option value={name}>
        {name} · captures {percent(capture)}
      </option>{/each}
  </select>
  <div class="chart">
    <ChartCanvas
      {config}
      isSecondary={!isMovingEdge}
      label="The pulse at the endpoint against the latch window"
    />
  </div>
  <p class="legend muted small">
    <span><i class="window"></i> setup to hold, {significant(setupPs + holdPs)} ps</span>
    <span><i class="edges"></i> edges that capture</span>
  </p>
  <input
    type="range"
    aria-label="Clock edge"
    min={fromPs}
    max={toPs}
    step="0.1"
    value={edgePs}
    oninput={(event) => (edgePs = event.currentTarget.valueAsNumber)}
    onfocus={() => (isMovingEdge = true)}
    onblur={() => (isMovingEdge = false)}
  />
  <p>
    A clock edge at {significant(edgePs)} ps <strong>{isCaptured ? 'captures' : 'misses'}</strong> the error.
  </p>
  <p class="muted">
    Wrong from {wrongPs.map((ends) => ends.map(significant).join(' to ')).join(' and ')} ps after the strike. Of
    a
    {significant(clockPs)} ps period, {significant(endpoint.capture * clockPs)} ps capture.
  </p>
{:else}
  <p class="muted">No endpoint goes wrong.</p>
{/if}

<style>
  .chart {
    height: 170px;
  }
  input {
    margin: 0;
  }
  .legend {
    display: flex;
    flex-wrap: wrap;
    gap: 0 12px;
  }
  i {
    display: inline-block;
    width: 9px;
    height: 9px;
  }
  .window {
    border: 1px solid var(--accent);
    background: var(--selected);
  }
  .edges {
    background: var(--spice);
  }
</style>
