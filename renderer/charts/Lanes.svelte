<!--
  This component draws a lane chart, with a row of text at the left of each lane. `children` are the rows,
  as list items.
-->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { themeColours } from './chart.ts';
  import ChartCanvas from './ChartCanvas.svelte';
  import { laneChart, type LaneView, TIME_AXIS_HEIGHT } from './lane-chart.ts';

  interface Props {
    view: LaneView;
    label: string;
    labelWidth?: number;
    children: Snippet;
    onpick?: (timePs: number, event: PointerEvent) => void;
    ondrag?: (timePs: number) => void;
    onkeydown?: (event: KeyboardEvent) => void;
  }

  const { view, label, labelWidth = 256, children, onpick, ondrag, onkeydown }: Props = $props();
  const rows = $derived(view.lanes.reduce((count, lane) => count + (lane.rows ?? 1), 0));
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
<div
  role="group"
  aria-label={label}
  tabindex="0"
  style:--rows={rows}
  style:--label="{labelWidth}px"
  {onkeydown}
>
  <ul style:padding-bottom="{TIME_AXIS_HEIGHT}px">{@render children()}</ul>
  <ChartCanvas label="Plot" config={laneChart(view, themeColours())} {onpick} {ondrag} />
</div>

<style>
  div {
    display: grid;
    flex: 1;
    grid-template: minmax(calc(var(--rows) * 47px + 26px), 1fr) / var(--label) minmax(0, 1fr);
    min-height: 0;
    overflow-y: auto;
  }
  ul {
    display: grid;
    grid-template: repeat(var(--rows), minmax(0, 1fr)) / minmax(0, 1fr);
    margin: 0;
    padding: 0 4px 0 12px;
  }
  ul :global(li) {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: center;
    border-top: 1px solid var(--line);
    line-height: 1.2;
  }
  ul :global(li p) {
    display: flex;
    gap: 8px;
    align-items: baseline;
    overflow: hidden;
    white-space: nowrap;
  }
</style>
