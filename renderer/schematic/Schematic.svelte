<script lang="ts">
  import { counted } from '../../electron/api/wording.ts';
  import type { Selection } from '../state/selection.svelte.ts';
  import GateSymbol from './GateSymbol.svelte';
  import { type Drawing, FLAG_HEIGHT, layOut, shortened } from './layout.ts';

  const { selection }: { selection: Selection } = $props();
  /** A large cone opens at a size that can be read, around its gate, rather than whole. */
  const READABLE_SCALE = 0.95;
  const LARGEST_FIT = 1.5;

  let drawing: Drawing | undefined = $state.raw();
  let width = $state(1);
  let height = $state(1);
  let view: { x: number; y: number; scale: number } = $derived(fitted(READABLE_SCALE));
  const nets = $derived(new Map(selection.waveforms?.nets.map((state) => [state.net, state])));
  // The pulse is drawn last, over any wire that shares its way.
  const wires = $derived(
    drawing?.wires
      .map((wire) => ({ ...wire, isWrong: nets.get(wire.net)?.isWrong ?? false }))
      .sort((a, b) => Number(a.isWrong) - Number(b.isWrong)) ?? [],
  );

  $effect(() => {
    const cone = selection.details?.cone;
    if (cone) void layOut(cone).then((laidOut) => cone === selection.details?.cone && (drawing = laidOut));
  });

  function fitted(smallest: number): { x: number; y: number; scale: number } {
    if (!drawing) return { x: 0, y: 0, scale: 1 };
    const scale = Math.max(smallest, Math.min(LARGEST_FIT, width / drawing.width, height / drawing.height));
    const focus = drawing.gates.findLast(({ gate }) => gate.instance === selection.gate) ?? { x: 0, y: 0 };
    const offset = (room: number, size: number, at: number, share: number): number =>
      size * scale <= room
        ? (room - size * scale) / 2
        : Math.min(0, Math.max(room - size * scale, share * room - at * scale));
    return {
      scale,
      x: offset(width, drawing.width, focus.x, 0.3),
      y: offset(height, drawing.height, focus.y, 0.5),
    };
  }

  function zoom(event: WheelEvent & { currentTarget: Element }): void {
    event.preventDefault();
    const { left, top } = event.currentTarget.getBoundingClientRect();
    const [x, y] = [event.clientX - left, event.clientY - top];
    const scale = Math.min(5, Math.max(0.1, view.scale * Math.exp(-event.deltaY / 600)));
    view = { scale, x: x - ((x - view.x) * scale) / view.scale, y: y - ((y - view.y) * scale) / view.scale };
  }

  function pan({ buttons, movementX, movementY }: PointerEvent): void {
    if (buttons === 1) view = { ...view, x: view.x + movementX, y: view.y + movementY };
  }
</script>

<section aria-label="Schematic">
  <div class="pane-header">
    <h2>Cone</h2>
    <span class="name">{selection.gate}</span>
    {#if selection.details?.cone.hiddenGates}
      <span class="muted small">{counted(selection.details.cone.hiddenGates, 'more gate')} downstream</span>
    {/if}
    <span class="spacer"></span>
    <span class="muted small"><b class="pulse">━</b> carries the pulse</span>
    <span class="muted small"><b class="rest">0 1</b> value at rest</span>
    <button class="plain" onclick={() => (view = fitted(0))}>Fit</button>
  </div>
  <div
    class="sheet"
    role="presentation"
    bind:clientWidth={width}
    bind:clientHeight={height}
    onwheel={zoom}
    onpointermove={pan}
  >
    {#if drawing}
      <svg>
        <g transform="translate({view.x} {view.y}) scale({view.scale})">
          {#each wires as { points, dots, isWrong }, i (i)}
            <polyline
              class="wire"
              class:wrong={isWrong}
              points={points.map(({ x, y }) => `${x},${y}`).join(' ')}
            />
            {#each dots as { x, y }, dot (dot)}<circle class:wrong={isWrong} cx={x} cy={y} r="2.2" />{/each}
          {/each}
          {#each drawing.flags as { net, label, x, y, width: length } (net)}
            <g transform="translate({x} {y})">
              <title>Endpoint {label}</title>
              <path
                class="wire"
                class:wrong={nets.get(net)?.isWrong}
                d="M0 0H{length - 8}l8 {FLAG_HEIGHT / 2}l-8 {FLAG_HEIGHT / 2}H0Z"
              />
              <text x="5" y="12.5">{shortened(label)}</text>
            </g>
          {/each}
          {#each drawing.gates as placed (placed.gate.output)}
            <GateSymbol
              {placed}
              {nets}
              isSelected={placed.gate.instance === selection.gate}
              isStruck={placed.gate.name === selection.site?.instance}
              onselect={() => void selection.selectGate(placed.gate.instance)}
            />
          {/each}
        </g>
      </svg>
    {/if}
  </div>
</section>

<style>
  section {
    display: flex;
    flex-direction: column;
    height: 100%;
  }
  .sheet {
    position: relative;
    flex: 1;
    cursor: grab;
    user-select: none;
  }
  svg {
    position: absolute;
    width: 100%;
    height: 100%;
    font: 10px var(--mono);
  }
  svg :global(.wire) {
    fill: none;
    stroke: var(--wire);
  }
  svg :global(.wire.wrong) {
    stroke: var(--pulse);
    stroke-width: 2;
  }
  circle {
    fill: var(--wire);
  }
  circle.wrong {
    fill: var(--pulse);
  }
  text {
    fill: var(--text);
  }
  .pulse {
    color: var(--pulse);
  }
  .rest {
    color: var(--accent);
  }
</style>
