<!-- This symbol draws a primary output as a flag, and a flip-flop as a box with its clock as a label. -->
<script lang="ts">
  import type { Change } from '../../electron/api/changes.ts';
  import ChangeMark from './ChangeMark.svelte';
  import { FLAG_HEIGHT, FLIP_FLOP, type PlacedEndpoint, shortened } from './layout.ts';

  const { placed, isWrong, change }: { placed: PlacedEndpoint; isWrong: boolean; change?: Change } = $props();
  const { label, clock, x, y, width } = $derived(placed);
</script>

<g
  transform="translate({x} {y})"
  role="img"
  aria-label="Endpoint {label}{clock ? `, clocked by ${clock}` : ''}"
>
  <title>Endpoint {label}</title>
  {#if clock === undefined}
    <path
      class="wire"
      class:wrong={isWrong}
      d="M0 0H{width - 8}l8 {FLAG_HEIGHT / 2}l-8 {FLAG_HEIGHT / 2}H0Z"
    />
    <text x="5" y="12.5">{shortened(label)}</text>
  {:else}
    {@const { dataY, clockY, top, height } = FLIP_FLOP}
    {@const left = placed.left}
    <path class="wire" class:wrong={isWrong} d="M0 {dataY}H{left}" />
    <path class="wire" d="M{left - 6} {clockY}h6" />
    <path class="body" d="M{left} {top}h{FLIP_FLOP.width}V{height}H{left}ZM{left} {clockY - 4}l6 4l-6 4" />
    <text x={left + FLIP_FLOP.width / 2} y={top - 4} text-anchor="middle">{shortened(label)}</text>
    <text class="faint" x={left - 8} y={clockY + 3} text-anchor="end">{shortened(clock)}</text>
  {/if}
  {#if change}<ChangeMark
      {change}
      x={clock === undefined ? 0 : placed.left}
      y={clock === undefined ? 0 : FLIP_FLOP.top}
    />{/if}
</g>

<style>
  text {
    fill: var(--text);
  }
  .faint {
    fill: var(--muted);
  }
  .body {
    fill: var(--panel);
    stroke: var(--text);
    stroke-width: 1.2;
  }
</style>
