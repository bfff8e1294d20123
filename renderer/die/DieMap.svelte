<!-- These panes map the FIT over the die, beside the gates of one tile. -->
<script lang="ts">
  import { interpolateViridis } from 'd3-scale-chromatic';
  import type { Box } from '../../electron/api/analysis.ts';
  import {
    dieMap,
    occupiedUm,
    type Tile,
    tileCentreUm,
    tileCorner,
  } from '../../electron/presentation/die-map.ts';
  import { counted, percent, significant } from '../../electron/presentation/wording.ts';
  import GateTable from '../overview/GateTable.svelte';
  import type { Run } from '../state/app-state.svelte.ts';
  import Split from '../widgets/Split.svelte';

  const { run, dieUm }: { run: Run; dieUm: Box } = $props();
  const { result, selection } = $derived(run);
  const KEY = [0, 0.2, 0.4, 0.6, 0.8, 1].map((share) => interpolateViridis(share)).join();
  const MOVES: Partial<Record<string, number[]>> = {
    ArrowLeft: [-1, 0],
    ArrowRight: [1, 0],
    ArrowUp: [0, 1],
    ArrowDown: [0, -1],
  };
  let isWholeDie = $state(false);
  let tilesAcross: number | undefined = $state();
  let hovered: Tile | undefined = $state.raw();

  const map = $derived(dieMap(result, isWholeDie ? dieUm : occupiedUm(result), tilesAcross));
  const [leftUm, bottomUm, widthUm, heightUm] = $derived(map.areaUm);
  const highest = $derived(map.tiles.at(0)?.fit ?? 0);
  const chosen = $derived(
    map.tiles.find(({ gates }) => gates.some(({ name }) => name === selection.gate)) ?? map.tiles.at(0),
  );
  const shown = $derived(hovered ?? chosen);

  function choose(tile?: Tile): void {
    if (tile) void selection.selectGate(tile.gates[0].name);
  }

  /** To the nearest tile in that direction. */
  function onkeydown(event: KeyboardEvent): void {
    const move = MOVES[event.key];
    const from = chosen;
    if (!move || !from) return;
    event.preventDefault();
    const ahead = ({ column, row }: Tile): number =>
      (column - from.column) * move[0] + (row - from.row) * move[1];
    const aside = ({ column, row }: Tile): number =>
      Math.abs((column - from.column) * move[1] + (row - from.row) * move[0]);
    hovered = undefined;
    choose(
      map.tiles
        .filter((tile) => ahead(tile) > 0)
        .sort((a, b) => ahead(a) + 3 * aside(a) - ahead(b) - 3 * aside(b))
        .at(0),
    );
  }
</script>

{#snippet drawing()}
  <section class="pane" aria-label="Die">
    <div class="bar">
      <h2>FIT over the die</h2>
      <span class="muted">{significant(dieUm[2])} × {significant(dieUm[3])} µm</span>
      <span class="spacer"></span>
      <label><input type="checkbox" bind:checked={isWholeDie} /> Whole die</label>
      <label>
        Tiles across
        <select bind:value={tilesAcross}>
          <option value={undefined}>auto</option>
          {#each [8, 16, 32, 64] as count (count)}<option value={count}>{count}</option>{/each}
        </select>
      </label>
    </div>
    <div class="sheet">
      <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
      <svg
        viewBox="0 0 {widthUm} {heightUm}"
        role="application"
        aria-label="Tiles; the arrow keys move between them"
        tabindex="0"
        {onkeydown}
        onpointerleave={() => (hovered = undefined)}
      >
        <rect
          class="die"
          x={dieUm[0] - leftUm}
          y={bottomUm + heightUm - dieUm[1] - dieUm[3]}
          width={dieUm[2]}
          height={dieUm[3]}
        />
        {#each map.tiles as tile (tile)}
          {@const [x, y] = tileCorner(map, tile)}
          <rect
            class="tile"
            role="presentation"
            {x}
            {y}
            width={map.tileUm}
            height={map.tileUm}
            fill={interpolateViridis(tile.fit / (highest || 1))}
            onclick={() => choose(tile)}
            onpointerenter={() => (hovered = tile)}
          />
        {/each}
        {#if chosen}
          {@const [x, y] = tileCorner(map, chosen)}
          <rect class="chosen" {x} {y} width={map.tileUm} height={map.tileUm} />
        {/if}
      </svg>
    </div>
    <div class="pane-footer small">
      {#if shown}
        <output aria-label="Tile">
          At {tileCentreUm(map, shown).map(significant).join(', ')} µm: {significant(shown.fit)} FIT, {percent(
            shown.fit / (result.fit || 1),
          )}, {counted(shown.gates.length, 'gate')}
        </output>
      {/if}
      <span class="spacer"></span>
      <span class="muted">
        0 <span class="scale" style:background="linear-gradient(90deg, {KEY})"></span>
        {significant(highest)} FIT in {significant(map.tileUm)} µm squares
      </span>
    </div>
  </section>
{/snippet}

{#snippet table()}<GateTable {run} gates={chosen?.gates ?? []} label="Gates of the tile" />{/snippet}

<Split
  name="die"
  panes={[
    [drawing, 70],
    [table, 30],
  ]}
/>

<style>
  .sheet {
    flex: 1;
    min-height: 0;
    margin: 12px;
  }
  svg {
    display: block;
    width: 100%;
    height: 100%;
    shape-rendering: crispEdges;
  }
  svg:focus:not(:focus-visible) {
    outline: none;
  }
  rect {
    vector-effect: non-scaling-stroke;
  }
  .die {
    fill: var(--panel);
    stroke: var(--wire);
  }
  .tile {
    cursor: pointer;
  }
  .chosen {
    fill: none;
    stroke: var(--pulse);
    stroke-width: 3;
    pointer-events: none;
  }
  .scale {
    display: inline-block;
    width: 110px;
    height: 9px;
  }
  label {
    display: flex;
    gap: 4px;
    align-items: center;
    margin-left: 8px;
  }
</style>
