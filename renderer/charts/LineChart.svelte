<script lang="ts">
  import { Chart, type ChartConfiguration } from 'chart.js';
  import { untrack } from 'svelte';
  import './chart.ts';

  export type LineConfig = Pick<ChartConfiguration<'line'>, 'data' | 'options'>;

  const { config, label }: { config: LineConfig; label: string } = $props();

  function draw(canvas: HTMLCanvasElement): () => void {
    const chart = new Chart(canvas, { type: 'line', ...untrack(() => config) });
    $effect(() => {
      chart.data = config.data;
      chart.options = config.options ?? {};
      chart.update();
    });
    return () => chart.destroy();
  }
</script>

<div role="img" aria-label={label}><canvas {@attach draw}></canvas></div>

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
</style>
