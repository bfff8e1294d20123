<!-- This pane draws the cone of the selected gate, with the path of its pulse. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { AnalyzeResult } from '../../electron/api/analysis.ts';
  import type { Change } from '../../electron/api/changes.ts';
  import { counted, significant } from '../../electron/presentation/wording.ts';
  import { Query } from '../state/query.svelte.ts';
  import type { Selection } from '../state/selection.svelte.ts';
  import { Sliced } from '../state/sliced.svelte.ts';
  import { filtered } from '../widgets/row-steps.ts';
  import type { Colouring } from './colouring.ts';
  import EndpointSymbol from './EndpointSymbol.svelte';
  import FindBox from './FindBox.svelte';
  import GateSymbol from './GateSymbol.svelte';
  import Handle from './Handle.svelte';
  import { type Drawing, layOut, STUB_LENGTH, SYMBOL_WIDTH } from './layout.ts';
  import Sheet from './Sheet.svelte';

  interface Props {
    /** Its FITs colour the gates, unless there is a `colouring`. */
    result?: AnalyzeResult;
    colouring?: Colouring;
    /** Nets to draw and to mark, in place of a pulse's. */
    paths?: number[];
    selection: Selection;
    tabs: Snippet;
    /** Those to mark; by default the run's own. */
    changes?: Change[];
  }

  const {
    result,
    colouring,
    paths,
    selection,
    tabs,
    changes = selection.request.changes ?? [],
  }: Props = $props();
  const changed = $derived(new Map(changes.map((each) => [`${each.kind} ${each.name}`, each])));
  /** The heat map spans this many decades below the worst gate. */
  const HEAT_DECADES = 2;

  let sheet: { fit: () => void } | undefined = $state();
  let showsHeat = $state(true);
  let drawing: Drawing | undefined = $state.raw();
  const gate = $derived(selection.focus?.gate);
  /** Another gate starts afresh. `at` is the output of the gate that was last expanded. */
  let expanded: { gate?: string; driversOf: number[]; readersOf: number[]; at?: number } = $derived({
    gate,
    driversOf: [],
    readersOf: [],
  });
  const cone = new Query('drawCone', () => {
    const { focus, request } = selection;
    return (
      focus && {
        ...request,
        gate: focus.gate,
        driversOf: [...focus.path, ...(paths ?? []), ...expanded.driversOf],
        readersOf: expanded.readersOf,
      }
    );
  });

  $effect(() => {
    const wanted = cone.result;
    if (wanted) void layOut(wanted).then((laidOut) => wanted === cone.result && (drawing = laidOut));
  });

  const wrong = $derived(new Set(paths ?? selection.waveforms?.wrongNets));
  const stops = $derived(new Map(selection.waveforms?.stops.map((stop) => [stop.net, stop])));
  const drawnRows = new Sliced(() => {
    const names = new Set(drawing?.gates.map((placed) => placed.gate.instance));
    return filtered(result?.gates ?? [], ({ name }) => names.has(name), names.size);
  });
  const values = $derived(colouring?.values ?? new Map(drawnRows.value?.map(({ name, fit }) => [name, fit])));
  const top = $derived(colouring?.top ?? result?.gates.at(0)?.fit ?? 0);
  const isLinear = $derived(colouring && !colouring.isLogarithmic);
  const unit = $derived(colouring ? '' : ' FIT');
  /** A result that is about endpoints colours the gates that drive them. */
  const valueAtEndpoint = (net: number): number | undefined =>
    colouring?.values.get(
      drawing?.endpoints.find((each) => each.net === net && colouring.values.has(each.name))?.name ?? '',
    );
  function heatOf(value: number): number {
    const share = value / (top || 1);
    return isLinear ? share : Math.max(0, 1 + Math.log10(share) / HEAT_DECADES);
  }
  // The pulse is drawn last, over any wire that shares its way.
  const wires = $derived(
    drawing?.wires.toSorted((a, b) => Number(wrong.has(a.net)) - Number(wrong.has(b.net))) ?? [],
  );
  const size = $derived(
    drawing && {
      ...drawing,
      focus: drawing.gates.findLast(({ gate: each }) =>
        expanded.at === undefined ? each.instance === gate : each.output === expanded.at,
      ),
    },
  );

  function expand(side: 'driversOf' | 'readersOf', net: number, at: number): void {
    expanded = { ...expanded, [side]: [...expanded[side], net], at };
  }
</script>

<section class="pane" aria-label="Schematic">
  <div class="pane-header">
    {@render tabs()}
    <span class="spacer"></span>
    <FindBox {selection} />
    <label class="muted small"><input type="checkbox" bind:checked={showsHeat} /> Heat map</label>
    <button class="plain" onclick={() => sheet?.fit()}>Fit</button>
  </div>
  <Sheet bind:this={sheet} label="Cone of {gate}" {size}>
    {#each wires as { net, points, dots }, i (i)}
      <polyline
        class="wire"
        class:wrong={wrong.has(net)}
        points={points.map(({ x, y }) => `${x},${y}`).join(' ')}
      />
      {#each dots as { x, y }, dot (dot)}<circle class:wrong={wrong.has(net)} cx={x} cy={y} r="2.2" />{/each}
    {/each}
    {#each drawing?.endpoints ?? [] as placed (placed.id)}<EndpointSymbol
        {placed}
        isWrong={wrong.has(placed.net)}
        change={changed.get(`filter ${placed.name}`) ?? changed.get(`register ${placed.instance ?? ''}`)}
      />{/each}
    {#each drawing?.gates ?? [] as placed (placed.gate.output)}
      {@const { instance, name, output } = placed.gate}
      {@const value = values.get(instance) ?? values.get(name) ?? valueAtEndpoint(output)}
      <GateSymbol
        {placed}
        {wrong}
        values={selection.waveforms?.values ?? ''}
        change={changed.get(`gate ${name}`)}
        valueText={value === undefined ? '' : `, ${significant(value)}${unit}`}
        heat={showsHeat ? heatOf(value ?? 0) : 0}
        stop={stops.get(output)?.why}
        isSelected={instance === selection.gate}
        isStruck={name === selection.site?.instance}
        onselect={() => void selection.selectGate(instance)}
      />
      {#each placed.pins as { net, y, label, canExpand }, pin (pin)}
        {#if canExpand}
          <Handle
            x={placed.x - STUB_LENGTH - 4}
            y={placed.y + y}
            label="Show the driver of {label}"
            onclick={() => expand('driversOf', net, output)}
          />
        {/if}
      {/each}
      {#if placed.hiddenReaders > 0}
        <Handle
          x={placed.x + SYMBOL_WIDTH + STUB_LENGTH}
          y={placed.y + placed.height / 2}
          label="Show {counted(placed.hiddenReaders, 'more reader')} of {name}"
          onclick={() => expand('readersOf', output, output)}
        />
      {/if}
    {/each}
  </Sheet>
  <div class="pane-footer muted small">
    {#if result}
      <span><i class="key pulse"></i> pulse</span>
      <span><b class="stop">✕</b> stops</span>
      <span><b class="accent">0 1</b> at rest</span>
    {:else if paths}
      <span><i class="key pulse"></i> paths from the stem</span>
    {/if}
    {#if changes.length > 0}<span><b class="changed">◆</b> changed</span>{/if}
    {#if cone.result?.hiddenGates}<span>{counted(cone.result.hiddenGates, 'more gate')} ahead</span>{/if}
    <span class="spacer"></span>
    {#if showsHeat && top > 0}
      <span>
        {significant(isLinear ? 0 : top / 10 ** HEAT_DECADES)} <i class="ramp"></i>
        {significant(top)}{unit}
      </span>
    {/if}
  </div>
</section>

<style>
  circle {
    fill: var(--wire);
  }
  circle.wrong {
    fill: var(--pulse);
  }
  .stop {
    color: var(--text);
  }
  .changed {
    color: var(--spice);
  }
  .ramp {
    display: inline-block;
    width: 60px;
    height: 9px;
    border: 1px solid var(--line);
    background: linear-gradient(to right, var(--panel), var(--heat));
  }
</style>
