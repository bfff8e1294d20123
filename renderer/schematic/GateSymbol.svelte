<!-- This symbol draws one gate with its pins and their values. -->
<script lang="ts">
  import type { Change } from '../../electron/api/changes.ts';
  import ChangeMark from './ChangeMark.svelte';
  import { HANDLE_ROOM, type PlacedGate, shortened, STUB_LENGTH, SYMBOL_WIDTH } from './layout.ts';

  interface Props {
    placed: PlacedGate;
    isSelected: boolean;
    isStruck: boolean;
    /** For each net: its value at rest, and whether it carries the pulse. */
    values: string;
    wrong: ReadonlySet<number>;
    /** What follows its name and cell in the tooltip. */
    valueText: string;
    /** From 0 to 1. */
    heat: number;
    /** Why the pulse ends here, if it does. */
    stop?: string;
    change?: Change;
    onselect: () => void;
  }

  const { placed, isSelected, isStruck, values, wrong, valueText, heat, stop, change, onselect }: Props =
    $props();
  const { gate, height, pins } = $derived(placed);
  const BUBBLE_RADIUS = 3;

  const outline: string = $derived.by(() => {
    const w = SYMBOL_WIDTH - (gate.inverted ? 2 * BUBBLE_RADIUS : 0);
    const h = height;
    const shield = (x: number): string =>
      `M${x} 0Q${w * 0.7} 0 ${w} ${h / 2}Q${w * 0.7} ${h} ${x} ${h}Q${x + 10} ${h / 2} ${x} 0Z`;
    return {
      and: `M0 0H${w - 16}A16 ${h / 2} 0 0 1 ${w - 16} ${h}H0Z`,
      or: shield(0),
      xor: shield(5),
      buffer: `M6 1L${w} ${h / 2}L6 ${h - 1}Z`,
      box: `M0 0H${w}V${h}H0Z`,
    }[gate.symbol];
  });
</script>

<g
  transform="translate({placed.x} {placed.y})"
  class:selected={isSelected}
  style:--share="{Math.round(100 * heat)}%"
  role="button"
  tabindex="0"
  aria-label="{gate.name}, {gate.cell}"
  onclick={onselect}
  onkeydown={(event) => event.key === 'Enter' && onselect()}
>
  <title>{gate.name} ({gate.cell}){valueText}{stop ? `. The pulse stops: ${stop}` : ''}</title>
  {#each pins as { net, y, label, stubX, canExpand }, pin (pin)}
    <path class="wire" class:wrong={wrong.has(net)} d="M{stubX} {y}H12" />
    {#if label !== undefined}<text x={stubX - (canExpand ? HANDLE_ROOM : 0) - 2} y={y + 3} text-anchor="end">
        {shortened(label)}
      </text>{/if}
    <text class="value" x="-7" y={y - 2} text-anchor="middle">{values.at(net)}</text>
  {/each}
  <path class="wire" class:wrong={wrong.has(gate.output)} d="M{SYMBOL_WIDTH} {height / 2}h{STUB_LENGTH}" />
  <path class="body" d={outline} />
  {#if gate.symbol === 'xor'}<path class="body open" d="M0 0Q10 {height / 2} 0 {height}" />{/if}
  {#if gate.inverted}<circle
      class="body"
      cx={SYMBOL_WIDTH - BUBBLE_RADIUS}
      cy={height / 2}
      r={BUBBLE_RADIUS}
    />{/if}
  {#if gate.symbol === 'box'}
    {#each pins as { name, y }, pin (pin)}<text class="pin" x="3" y={y + 3}>{name}</text>{/each}
  {/if}
  {#if isStruck}<path
      class="bolt"
      transform="translate(15 {height / 2 - 7})"
      d="M5 0L0 8H3.5L2 14L8 5.5H4.5L7 0Z"
    />{/if}
  {#if stop}<path
      class="stop"
      transform="translate({gate.symbol === 'box' ? 28 : 18} {height / 2})"
      d="M-4 -4L4 4M-4 4L4 -4"
    />{/if}
  <text class="instance" x={SYMBOL_WIDTH / 2} y="-4" text-anchor="middle">{shortened(gate.name)}</text>
  <text class="pin" class:changed={change} x={SYMBOL_WIDTH / 2} y={height + 10} text-anchor="middle">
    {shortened(change?.kind === 'gate' ? change.to : gate.cell)}
  </text>
  {#if change}<ChangeMark {change} x={SYMBOL_WIDTH - 2} y={3} />{/if}
</g>

<style>
  g {
    outline: none;
    pointer-events: bounding-box;
    cursor: pointer;
  }
  .body {
    fill: color-mix(in srgb, var(--heat) var(--share), var(--panel));
    stroke: var(--text);
    stroke-width: 1.2;
    stroke-linejoin: round;
  }
  g:hover .body,
  g:focus-visible .body {
    stroke: var(--accent);
  }
  .selected .body {
    stroke: var(--accent);
    stroke-width: 2.6;
  }
  g .body.open {
    fill: none;
  }
  .bolt {
    fill: var(--pulse);
    stroke: var(--canvas);
    stroke-width: 2;
    paint-order: stroke;
  }
  .stop {
    stroke: var(--text);
    stroke-width: 2;
  }
  text {
    fill: var(--muted);
  }
  .instance {
    fill: var(--text);
  }
  .pin {
    font-size: 8.5px;
  }
  .changed {
    fill: var(--text);
    font-weight: 700;
  }
  .value {
    font-size: 8.5px;
    fill: var(--accent);
  }
</style>
