<!-- This card shows a plot under its title. Its numbers can be shown as a table instead. -->
<script lang="ts">
  import { numbersOf, type Plot } from '../../electron/presentation/plots.ts';
  import { themeColours } from './chart.ts';
  import ChartCanvas from './ChartCanvas.svelte';
  import { plotChart } from './plot-chart.ts';

  const {
    plot,
    empty = 'Nothing to plot.',
    onpick,
  }: { plot: Plot; empty?: string; onpick?: (x: number) => void } = $props();
  let showsNumbers = $state(false);
  const isEmpty = $derived(
    'bars' in plot ? plot.bars.length === 0 : plot.series.every(({ x }) => x.length === 0),
  );
  const [headings, ...rows] = $derived(numbersOf(plot));
</script>

<section class="card" aria-label={plot.title}>
  <div class="card-header">
    <h2>{plot.title}</h2>
    <button
      class="plain small muted"
      aria-pressed={showsNumbers}
      onclick={() => (showsNumbers = !showsNumbers)}
    >
      Numbers
    </button>
  </div>
  {#if isEmpty}
    <p class="placeholder">{empty}</p>
  {:else if showsNumbers}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <div class="numbers" role="group" aria-label="Numbers" tabindex="0">
      <table class="small">
        <thead>
          <tr>
            {#each headings as heading (heading)}<th>{heading}</th>{/each}
          </tr>
        </thead>
        <tbody>
          {#each rows as row, i (i)}<tr>
              {#each row as text, column (column)}<td>{text}</td>{/each}
            </tr>{/each}
        </tbody>
      </table>
    </div>
  {:else}
    <ChartCanvas config={plotChart(plot, themeColours())} label={plot.title} {onpick} />
  {/if}
</section>

<style>
  .numbers {
    overflow: auto;
  }
  .placeholder {
    padding: 8px;
  }
</style>
