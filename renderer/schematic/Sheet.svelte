<!-- This component pans and zooms a drawing, by pointer or by keyboard. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    label: string;
    /** A large drawing opens at a size that can be read, around `focus`, rather than whole. */
    size?: { width: number; height: number; focus?: { x: number; y: number } };
    children: Snippet;
  }

  const { label, size, children }: Props = $props();
  const READABLE_SCALE = 0.95;
  const LARGEST_FIT = 1.5;
  const PAN_STEP = 60;
  const PAN_KEYS: Partial<Record<string, number[]>> = {
    ArrowLeft: [1, 0],
    ArrowRight: [-1, 0],
    ArrowUp: [0, 1],
    ArrowDown: [0, -1],
  };
  const ZOOM_KEYS: Partial<Record<string, number>> = { '+': 1.25, '=': 1.25, '-': 0.8 };

  let width = $state(1);
  let height = $state(1);
  let view: { x: number; y: number; scale: number } = $derived(fitted(size?.focus ? READABLE_SCALE : 0));

  export function fit(): void {
    view = fitted(0);
  }

  function fitted(smallest: number): { x: number; y: number; scale: number } {
    if (!size) return { x: 0, y: 0, scale: 1 };
    const scale = Math.max(smallest, Math.min(LARGEST_FIT, width / size.width, height / size.height));
    const offset = (room: number, length: number, at = 0, share = 0): number =>
      length * scale <= room
        ? (room - length * scale) / 2
        : Math.min(0, Math.max(room - length * scale, share * room - at * scale));
    return {
      scale,
      x: offset(width, size.width, size.focus?.x, 0.3),
      y: offset(height, size.height, size.focus?.y, 0.5),
    };
  }

  function zoomAt(x: number, y: number, factor: number): void {
    const scale = Math.min(5, Math.max(0.05, view.scale * factor));
    view = { scale, x: x - ((x - view.x) * scale) / view.scale, y: y - ((y - view.y) * scale) / view.scale };
  }

  function panBy(x: number, y: number): void {
    view = { ...view, x: view.x + x, y: view.y + y };
  }

  function onwheel(event: WheelEvent & { currentTarget: Element }): void {
    event.preventDefault();
    const { left, top } = event.currentTarget.getBoundingClientRect();
    zoomAt(event.clientX - left, event.clientY - top, Math.exp(-event.deltaY / 600));
  }

  function onkeydown(event: KeyboardEvent): void {
    const step = PAN_KEYS[event.key];
    const factor = ZOOM_KEYS[event.key];
    if (step) panBy(PAN_STEP * step[0], PAN_STEP * step[1]);
    if (factor) zoomAt(width / 2, height / 2, factor);
    if (step ?? factor) event.stopPropagation();
  }

  /** Tabbing may reach a part that is out of view. */
  function onfocusin({ target, currentTarget }: FocusEvent & { currentTarget: Element }): void {
    const [part, sheet] = [target as Element, currentTarget].map((element) =>
      element.getBoundingClientRect(),
    );
    const x = part.left + part.width / 2 - sheet.left;
    const y = part.top + part.height / 2 - sheet.top;
    if (x < 0 || y < 0 || x > width || y > height) panBy(width / 2 - x, height / 2 - y);
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
<div
  role="group"
  aria-label={label}
  tabindex="0"
  bind:clientWidth={width}
  bind:clientHeight={height}
  onpointermove={({ buttons, movementX, movementY }) => buttons === 1 && panBy(movementX, movementY)}
  {onwheel}
  {onkeydown}
  {onfocusin}
>
  <svg><g transform="translate({view.x} {view.y}) scale({view.scale})">{@render children()}</g></svg>
</div>

<style>
  div {
    position: relative;
    flex: 1;
    overflow: clip;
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
</style>
