<!-- This component keeps one Chart.js chart on a canvas, and reports clicks and drags on it. -->
<script lang="ts">
  import { Chart } from 'chart.js';
  import { untrack } from 'svelte';
  import type { ChartConfig } from './chart.ts';

  interface Props {
    config: ChartConfig;
    label: string;
    /** It is redrawn once changes pause, so that it does not hold up the main plot. */
    isSecondary?: boolean;
    /** A click that is no drag, and a drag with the main button. Both give the place on the x axis. */
    onpick?: (x: number, event: PointerEvent) => void;
    ondrag?: (x: number) => void;
  }

  const { config, label, isSecondary = false, onpick, ondrag }: Props = $props();
  const CLICK_SLACK_PX = 4;
  const SECONDARY_DELAY_MS = 100;
  let chart: Chart | undefined;
  let pressedX = 0;

  function draw(canvas: HTMLCanvasElement): () => void {
    const drawn = (chart = new Chart(canvas, {
      type: 'line',
      ...untrack(() => config),
    }));
    let timer: ReturnType<typeof setTimeout> | undefined;
    $effect(() => {
      // Chart.js keeps a dataset's elements only while it stays the same object, and making them anew is slow.
      const old = drawn.data.datasets;
      drawn.data.datasets = config.data.datasets.map((dataset, i) =>
        old.length === config.data.datasets.length &&
        Object.keys(old[i]).sort().join() === Object.keys(dataset).sort().join()
          ? Object.assign(old[i], dataset)
          : { ...dataset },
      );
      drawn.options = config.options ?? {};
      clearTimeout(timer);
      if (isSecondary) timer = setTimeout(() => drawn.update('none'), SECONDARY_DELAY_MS);
      else drawn.update('none');
    });
    return () => {
      clearTimeout(timer);
      drawn.destroy();
    };
  }

  function xOf({ offsetX }: PointerEvent): number {
    const scale = chart?.scales.x;
    return scale?.getValueForPixel(Math.min(scale.right, Math.max(scale.left, offsetX))) ?? 0;
  }

  function onpointerdown(event: PointerEvent & { currentTarget: Element }): void {
    pressedX = event.clientX;
    if (!ondrag || event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    ondrag(xOf(event));
  }
</script>

<div role="img" aria-label={label} class:draggable={ondrag}>
  <canvas
    {@attach draw}
    {onpointerdown}
    onpointermove={(event) => event.buttons === 1 && ondrag?.(xOf(event))}
    onpointerup={(event) =>
      Math.abs(event.clientX - pressedX) < CLICK_SLACK_PX && onpick?.(xOf(event), event)}
    onmousedown={(event) => event.button === 1 && event.preventDefault()}
  ></canvas>
</div>

<style>
  div {
    position: relative;
    min-width: 0;
    height: 100%;
    overflow: hidden;
  }
  canvas {
    position: absolute;
  }
  .draggable {
    cursor: ew-resize;
  }
</style>
