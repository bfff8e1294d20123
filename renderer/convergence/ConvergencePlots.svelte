<!-- This pane plots the pulses that enter and leave the cell, beside ngspice's. -->
<script lang="ts">
  import type { Result } from '../../electron/api/contract.ts';
  import type { XyPlot } from '../../electron/api/plots.ts';
  import { significant } from '../../electron/presentation/wording.ts';
  import { themeColours } from '../charts/chart.ts';
  import { dashedLook, type Lane, type LaneView, spiceLook } from '../charts/lane-chart.ts';
  import Lanes from '../charts/Lanes.svelte';
  import PlotCard from '../charts/PlotCard.svelte';
  import { differenceMv } from '../waveforms/measures.ts';

  type Convergence = Result<'converge'>;

  const {
    convergence,
    spice,
    spiceError,
  }: { convergence: Convergence; spice?: Convergence; spiceError?: string } = $props();
  const { inputs, nodes, widest, pulses, endPs } = $derived(convergence);

  const view: LaneView = $derived.by(() => {
    const colours = themeColours();
    const fromSpice = spice && [...spice.inputs, ...spice.nodes];
    const lanes = [...inputs, ...nodes].map(({ volts }, i): Lane => {
      const lines: Lane['lines'] = [
        [volts, { borderColor: i < inputs.length ? colours.wire : colours.pulse }],
      ];
      if (i === inputs.length) lines.push([widest.volts, dashedLook(colours.accent)]);
      if (fromSpice?.at(i)) lines.unshift([fromSpice[i].volts, spiceLook(colours)]);
      return { top: convergence.vdd, unit: 'V', lines };
    });
    return { lanes, rangePs: [0, endPs] };
  });
  const bySkew: XyPlot = $derived({
    ...convergence.bySkew,
    series: [
      ...convergence.bySkew.series,
      {
        name: 'This skew',
        style: 'points',
        colour: 3,
        x: [pulses[1].skewPs - pulses[0].skewPs],
        y: [nodes[0].widthPs],
      },
    ],
  });
  const rows: [string, Convergence['widest'] | undefined][] = $derived([
    ['ngspice', spice?.nodes[0]],
    ['Transistor model', nodes[0]],
    [`Widest pulse only (${widest.name})`, widest],
  ]);
</script>

<section class="pane" aria-label="Convergence">
  <div class="pane-header muted small">
    <span class="spacer"></span>
    <span><i class="key pulse"></i> transistor model</span>
    <span><i class="key dotted spice"></i> ngspice</span>
    <span><i class="key dashed accent"></i> widest pulse only</span>
  </div>
  <Lanes {view} label="Inputs, output and inner nodes" labelWidth={150}>
    {#each [...inputs, ...nodes] as { name, widthPs }, i (i)}
      <li>
        <p><span class="name">{name}</span></p>
        <p class="muted small">
          {i > inputs.length
            ? 'inner node'
            : `${i < inputs.length ? 'input' : 'output'}, ${significant(widthPs)} ps`}
        </p>
      </li>
    {/each}
  </Lanes>
  <div class="below">
    <section class="card" aria-label="Output">
      <div class="card-header"><h2>Output {nodes[0].name}</h2></div>
      <div>
        <table>
          <thead>
            <tr><th>Simulated by</th><th class="number">Wrong for</th><th class="number">RMS off</th></tr>
          </thead>
          <tbody>
            {#each rows as [label, trace], i (i)}
              <tr>
                <td>{label}</td>
                <td class="number">
                  {trace ? `${significant(trace.widthPs)} ps` : spiceError ? 'failed' : 'running…'}
                </td>
                <td class="number">
                  {trace && spice && i > 0
                    ? `${significant(differenceMv(trace.volts, spice.nodes[0].volts, endPs))} mV`
                    : ''}
                </td>
              </tr>
            {/each}
          </tbody>
        </table>
        {#if spiceError}<p class="alert small">{spiceError}</p>{/if}
      </div>
    </section>
    <PlotCard plot={bySkew} />
  </div>
</section>

<style>
  .below {
    display: grid;
    flex: 0 0 38%;
    grid-template: minmax(0, 1fr) / minmax(330px, 2fr) 3fr;
    gap: 10px;
    min-height: 0;
    padding: 4px 12px 12px;
  }
  .pane-header {
    padding-right: 12px;
  }
</style>
