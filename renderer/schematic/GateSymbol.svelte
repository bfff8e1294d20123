<script lang="ts">
  import { type PlacedGate, shortened, STUB_LENGTH, SYMBOL_WIDTH } from './layout.ts';

  interface Props {
    placed: PlacedGate;
    isSelected: boolean;
    isStruck: boolean;
    nets: ReadonlyMap<number, { value: number; isWrong: boolean }>;
    onselect: () => void;
  }

  const { placed, isSelected, isStruck, nets, onselect }: Props = $props();
  const { gate, height, pins } = $derived(placed);
  const BUBBLE_RADIUS = 3;

  const outline: string = $derived.by(() => {
    const [w, h] = [SYMBOL_WIDTH - (gate.inverted ? 2 * BUBBLE_RADIUS : 0), height];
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
  role="button"
  tabindex="0"
  aria-label="{gate.name}, {gate.cell}"
  onclick={onselect}
  onkeydown={(event) => event.key === 'Enter' && onselect()}
>
  <title>{gate.name} ({gate.cell})</title>
  {#each pins as { net, y, label, stubX }, pin (pin)}
    <path class="wire" class:wrong={nets.get(net)?.isWrong} d="M{stubX} {y}H12" />
    {#if label !== undefined}<text x={stubX - 2} y={y + 3} text-anchor="end">{shortened(label)}</text>{/if}
    <text class="value" x="-7" y={y - 2} text-anchor="middle">{nets.get(net)?.value}</text>
  {/each}
  <path
    class="wire"
    class:wrong={nets.get(gate.output)?.isWrong}
    d="M{SYMBOL_WIDTH} {height / 2}h{STUB_LENGTH}"
  />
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
  <text class="instance" x={SYMBOL_WIDTH / 2} y="-4" text-anchor="middle">{shortened(gate.name)}</text>
  <text class="pin" x={SYMBOL_WIDTH / 2} y={height + 10} text-anchor="middle">{shortened(gate.cell)}</text>
</g>

<style>
  g {
    outline: none;
    pointer-events: bounding-box;
    cursor: pointer;
  }
  .body {
    fill: var(--panel);
    stroke: var(--text);
    stroke-width: 1.2;
    stroke-linejoin: round;
  }
  g:hover .body,
  g:focus-visible .body {
    stroke: var(--accent);
  }
  .selected .body {
    fill: var(--selected);
    stroke: var(--accent);
    stroke-width: 1.8;
  }
  g .body.open {
    fill: none;
  }
  .bolt {
    fill: var(--pulse);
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
  .value {
    font-size: 8.5px;
    fill: var(--accent);
  }
</style>
