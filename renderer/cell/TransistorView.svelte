<!--
  This pane draws the selected gate's cell as transistors, with the junctions that are sensitive in one
  input state.
-->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { CellDrawing } from '../../electron/api/libraries.ts';
  import { significant } from '../../electron/presentation/wording.ts';
  import Sheet from '../schematic/Sheet.svelte';
  import { Query } from '../state/query.svelte.ts';
  import type { Selection } from '../state/selection.svelte.ts';
  import { type CellLayout, GATE_REACH, layOutCell, TRANSISTOR_HEIGHT } from './transistor-layout.ts';

  const { library, selection, tabs }: { library: string; selection: Selection; tabs: Snippet } = $props();
  const { site, details } = $derived(selection);
  const name = $derived(
    (details?.parts.find(({ instance }) => instance === site?.instance) ?? details?.parts.at(-1))?.cell,
  );
  const query = new Query('describeCell', () =>
    name === undefined ? undefined : { name: library, cell: name },
  );
  let drawn: { cell: CellDrawing; layout: CellLayout } | undefined = $state.raw();
  const struckState = $derived(selection.waveforms?.state ?? 0);
  let chosen: number = $derived(struckState);

  $effect(() => {
    const cell = query.result;
    if (cell) void layOutCell(cell).then((layout) => cell === query.result && (drawn = { cell, layout }));
  });

  const shown = $derived(drawn?.cell.states.at(chosen));
  const names = $derived(drawn ? [...drawn.cell.nodes, ...drawn.cell.inputs, 'GND', 'VDD'] : []);
  const labelOf = (node: number): string => `${names[node]}=${shown?.levels[node] ?? 'z'}`;
</script>

<section class="pane" aria-label="Transistors">
  <div class="pane-header">
    {@render tabs()}
    <span class="spacer"></span>
    <span class="name">{name}</span>
    <select aria-label="Input state" bind:value={chosen}>
      {#each drawn?.cell.states ?? [] as state, i (i)}<option value={i}>{state.name}</option>{/each}
    </select>
  </div>
  <Sheet label="Transistors of {name}" size={drawn?.layout}>
    {#if drawn && shown}
      {#each drawn.layout.wires as points, i (i)}
        <polyline class="wire" points={points.map(({ x, y }) => `${x},${y}`).join(' ')} />
      {/each}
      {#each drawn.layout.nodes as { node, x, y } (node)}
        {@const isStruck = chosen === struckState && names[node] === site?.node}
        <path class="wire" d="M{x} {y - 4}v8" />
        <circle class:struck={isStruck} cx={x} cy={y} r={isStruck ? 4 : 2.2} />
        <text x={x + 7} y={y + 3}>{labelOf(node)}</text>
      {/each}
      {#each drawn.layout.transistors as { index, ends, x, y } (index)}
        {@const { polarity, gate, widthUm } = drawn.cell.transistors[index]}
        {@const isOn = shown.levels[gate] === (polarity === 'n' ? 1 : 0)}
        <g transform="translate({x} {y})" class:on={isOn}>
          <title>{polarity.toUpperCase()}MOS, {significant(widthUm)} µm wide, {isOn ? 'on' : 'off'}</title>
          <path
            class="device"
            d="M0 0V9H-10V25H0V{TRANSISTOR_HEIGHT}M-14 9V25M{polarity === 'p' ? -20 : -14} 17H{-GATE_REACH}"
          />
          {#if polarity === 'p'}<circle class="device" cx="-17" cy="17" r="3" />{/if}
          <text x={-GATE_REACH - 3} y="20" text-anchor="end">{labelOf(gate)}</text>
          {#each ends as node, end (end)}
            {@const junction = shown.sites.find((each) => each.node === node && each.junction === polarity)}
            {#if junction}
              <rect
                class="junction"
                x="-11"
                y={end ? 22 : 6}
                width="13"
                height="6"
                rx="2"
                role="img"
                aria-label="{polarity} junction on {names[node]}"
              >
                <title>
                  {polarity} junction on {names[node]}, {significant(junction.areaUm2)} µm² in all
                </title>
              </rect>
            {:else if names[node] === 'VDD'}
              <path class="wire" d="M-7 0H7" /><text class="rail" y="-3" text-anchor="middle">VDD</text>
            {:else if names[node] === 'GND'}
              <path class="wire" d="M-7 {TRANSISTOR_HEIGHT}H7L0 {TRANSISTOR_HEIGHT + 8}Z" />
            {/if}
          {/each}
        </g>
      {/each}
    {/if}
  </Sheet>
  <div class="pane-footer muted small">
    <span><i class="key band solid pulse"></i> sensitive junction</span>
    <span><i class="key accent"></i> conducts</span>
    <span><i class="dot"></i> struck node</span>
    <span>z floats</span>
  </div>
</section>

<style>
  text {
    fill: var(--text);
  }
  .rail {
    font-size: 8px;
    fill: var(--muted);
  }
  circle {
    fill: var(--wire);
  }
  .struck,
  .junction {
    fill: var(--pulse);
  }
  .device {
    fill: none;
    stroke: var(--wire);
    stroke-width: 1.2;
  }
  .on .device {
    stroke: var(--accent);
    stroke-width: 2;
  }
  .dot {
    display: inline-block;
    width: 8px;
    height: 8px;
    border-radius: 50%;
    background: var(--pulse);
  }
</style>
