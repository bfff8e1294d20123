<!--
  This pane draws the clock, its latch windows and the pulse at every wrong endpoint, for a strike time that
  the user drags.
-->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import {
    capturingTimes,
    ENDPOINTS_PER_PAGE,
    isCapturedAt,
  } from '../../electron/presentation/strike-times.ts';
  import { percent, significant } from '../../electron/presentation/wording.ts';
  import { faint, themeColours } from '../charts/chart.ts';
  import { type Lane, type LaneView, timeBand, timeLine } from '../charts/lane-chart.ts';
  import Lanes from '../charts/Lanes.svelte';
  import { Query } from '../state/query.svelte.ts';
  import type { Selection } from '../state/selection.svelte.ts';

  const { selection, tabs }: { selection: Selection; tabs: Snippet } = $props();
  let wantedPage = $state(0);
  const pageCount = $derived(Math.ceil((selection.waveforms?.endpoints.length ?? 0) / ENDPOINTS_PER_PAGE));
  const endpointPage = $derived(Math.max(0, Math.min(wantedPage, pageCount - 1)));
  const query = new Query('waveforms', () => selection.strike && { ...selection.strike, endpointPage });
  const { clockPs, setupPs, holdPs, vdd } = $derived(selection.settings);
  const endpoints = $derived(query.result?.endpoints ?? []);
  const drawn = $derived(
    endpoints.flatMap(({ volts, ...endpoint }) => (volts ? [{ ...endpoint, volts }] : [])),
  );
  const capturing = $derived(
    capturingTimes(
      endpoints.flatMap(({ spansPs }) => spansPs),
      clockPs,
    ),
  );
  const lastPs = $derived(Math.max(Math.abs(setupPs), ...endpoints.flatMap(({ wrongPs }) => wrongPs.flat())));
  /** In a long period, only the part near the edge is of interest. */
  const fromPs = $derived(-Math.ceil(Math.min(clockPs, 2 * lastPs)));

  let moved: { site: unknown; timePs: number } | undefined = $state.raw();
  const strikePs: number = $derived.by(() => {
    const [a, b] = capturing.at(0) ?? [fromPs, 0];
    return Math.min(0, Math.max(fromPs, moved && moved.site === selection.site ? moved.timePs : (a + b) / 2));
  });
  const move = (timePs: number): void => void (moved = { site: selection.site, timePs });

  const view: LaneView = $derived.by(() => {
    const colours = themeColours();
    const toPs = Math.max(lastPs, holdPs + 10);
    const edgesPs = Array.from(
      { length: Math.min(200, Math.ceil(toPs / clockPs) + 2) },
      (_, i) => (i - 1) * clockPs,
    );
    const clock = {
      timesPs: edgesPs.flatMap((ps) => [ps, ps, ps + clockPs / 2, ps + clockPs / 2]),
      values: edgesPs.flatMap(() => [0, 1, 1, 0]),
    };
    const lanes = drawn.map(({ volts: { timesPs, values } }): Lane => {
      const moving = [fromPs, ...timesPs.map((ps) => ps + strikePs), toPs + timesPs[timesPs.length - 1]];
      const curve = { timesPs: moving, values: [values[0], ...values, values[0]] };
      return { top: vdd, unit: 'V', lines: [[curve, { borderColor: colours.pulse }]] };
    });
    return {
      rangePs: [fromPs, toPs],
      lanes: [{ top: 1, unit: '', lines: [[clock, { borderColor: colours.text }]] }, ...lanes],
      annotations: [
        ...capturing.map(([a, b]) => timeBand(a, b, faint(colours.spice))),
        ...edgesPs.map((ps) => timeBand(ps - setupPs, ps + holdPs, `${colours.accent}55`)),
        timeLine(strikePs, 'strike', colours.text, colours),
      ],
    };
  });
</script>

<section class="pane" aria-label="Clock and endpoints">
  <div class="pane-header">
    {@render tabs()}
    <span class="spacer"></span>
    {#if endpoints.length > 0}
      <input
        type="range"
        aria-label="Strike time"
        min={fromPs}
        max="0"
        step="0.5"
        value={strikePs}
        oninput={(event) => move(event.currentTarget.valueAsNumber)}
      />
      <p class="verdict">
        {significant(-strikePs)} ps early:
        <strong>
          {endpoints.some(({ spansPs }) => isCapturedAt(spansPs, clockPs, -strikePs)) ? 'captured' : 'masked'}
        </strong>
      </p>
    {/if}
  </div>
  {#if query.result && endpoints.length > 0}
    <Lanes {view} label="The clock and the wrong endpoints" labelWidth={190} ondrag={move}>
      <li>
        <p>Clock, {significant(clockPs)} ps</p>
        <p class="muted small">setup {significant(setupPs)} ps · hold {significant(holdPs)} ps</p>
      </li>
      {#each drawn as { name, spansPs, capture }, i (i)}
        {@const isCaptured = isCapturedAt(spansPs, clockPs, -strikePs)}
        <li>
          <p>
            <span class="name" title={name}>{name}</span><span class="small" class:alert={isCaptured}>
              {isCaptured ? 'captured' : 'masked'}
            </span>
          </p>
          <p class="muted small">captures {percent(capture)} of strikes</p>
        </li>
      {/each}
    </Lanes>
    <div class="pane-footer muted small">
      <span>
        <i class="key band spice"></i> strike times that are captured: {percent(query.result.capture)} of the period
      </span>
      <span><i class="key band accent"></i> setup to hold</span>
      {#if pageCount > 1}
        <span class="spacer"></span>
        <select
          aria-label="Endpoints shown"
          value={endpointPage}
          onchange={(event) => (wantedPage = event.currentTarget.selectedIndex)}
        >
          {#each { length: pageCount }, page (page)}
            <option value={page}>
              {page * ENDPOINTS_PER_PAGE + 1} to {Math.min(endpoints.length, (page + 1) * ENDPOINTS_PER_PAGE)} of
              {endpoints.length}
            </option>
          {/each}
        </select>
      {/if}
    </div>
  {:else if query.result ?? query.error}
    <p class="placeholder">
      {query.error ?? 'No endpoint goes wrong. Raise the charge, or choose another vector.'}
    </p>
  {/if}
</section>

<style>
  input {
    flex: 0 1 180px;
    min-width: 60px;
  }
  .verdict {
    min-width: 170px;
  }
</style>
