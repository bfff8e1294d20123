<!-- This pane draws a test frame by frame. A signal that the fault changes has its faulty trace under it. -->
<script lang="ts">
  import type { TestTrace } from '../../electron/api/atpg.ts';
  import { ROW_HEIGHT, stretchesOf, valueText } from './digital-shapes.ts';

  const { trace }: { trace: TestTrace } = $props();
  const LABEL_WIDTH = 200;
  const LEAST_WIDTH = 8;
  const MOST_WIDTH = 120;
  const ZOOM = 1.3;
  let paneWidth = $state(0);
  let zoomed: number | undefined = $state();
  const frameCount = $derived(trace.signals[0].good.length);
  let cursor = $derived(trace.signals[0].good.length - 1);
  const frameWidth = $derived(
    Math.min(MOST_WIDTH, Math.max(LEAST_WIDTH, zoomed ?? (paneWidth - LABEL_WIDTH - 8) / frameCount)),
  );
  const width = $derived(frameWidth * frameCount);
  const isWrong = (good: string, faulty: string): boolean =>
    Array.from(good).some((bit, i) => /01|10/.test(bit + faulty[i]));
  /** The outputs come first, since they are what the test is for. */
  const rows = $derived(
    trace.signals
      .toSorted((a, b) => Number(b.role === 'output') - Number(a.role === 'output'))
      .flatMap(({ name, role, good, faulty }) => [
        { name, role, values: good, isFaulty: false, wrong: [] as number[] },
        ...(good.join() === faulty.join()
          ? []
          : [
              {
                name,
                role,
                values: faulty,
                isFaulty: true,
                wrong: [...good.keys()].filter((time) => isWrong(good[time], faulty[time])),
              },
            ]),
      ]),
  );

  function onkeydown(event: KeyboardEvent): void {
    const steps: Partial<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1 };
    if (event.key === '+' || event.key === '=') zoomed = frameWidth * ZOOM;
    else if (event.key === '-') zoomed = frameWidth / ZOOM;
    else if (event.key === '0' && (event.ctrlKey || event.metaKey)) zoomed = undefined;
    else if (event.key in steps)
      cursor = Math.min(frameCount - 1, Math.max(0, cursor + (steps[event.key] ?? 0)));
    else return;
    event.preventDefault();
  }

  function onwheel(event: WheelEvent): void {
    if (!event.ctrlKey) return;
    event.preventDefault();
    zoomed = frameWidth * ZOOM ** -Math.sign(event.deltaY);
  }

  function onpointerdown(event: PointerEvent & { currentTarget: SVGElement }): void {
    cursor = Math.min(
      frameCount - 1,
      Math.floor((event.clientX - event.currentTarget.getBoundingClientRect().left) / frameWidth),
    );
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
<div
  class="waves"
  role="group"
  aria-label="Digital waveforms"
  tabindex="0"
  style:--labels="{LABEL_WIDTH}px"
  bind:clientWidth={paneWidth}
  {onkeydown}
  {onwheel}
>
  <div class="row ruler">
    <p class="muted small"><span>Frame</span><output>{cursor + 1}</output></p>
    <svg {width} height={ROW_HEIGHT} aria-hidden="true" {onpointerdown}>
      {#each { length: frameCount }, time (time)}
        {#if (time + 1) % Math.ceil(24 / frameWidth) === 0}<text x={(time + 0.5) * frameWidth} y="14">
            {time + 1}
          </text>{/if}
      {/each}
    </svg>
  </div>
  {#each rows as { name, role, values, isFaulty, wrong }, place (place)}
    <div
      class="row {role}"
      class:faulty={isFaulty}
      role="group"
      aria-label="{name}{isFaulty ? ', faulty' : ''}"
    >
      <p>
        <span class="name" title="{name} ({role})">{isFaulty ? '↳ faulty' : name}</span>
        <output class="name">{valueText(values[cursor] ?? '')}</output>
      </p>
      <svg {width} height={ROW_HEIGHT} aria-hidden="true" {onpointerdown}>
        <rect class="cursor" x={cursor * frameWidth} width={frameWidth} height={ROW_HEIGHT} />
        {#each wrong as time (time)}<rect
            class="wrong"
            x={time * frameWidth}
            width={frameWidth}
            height={ROW_HEIGHT}
          />{/each}
        {#each stretchesOf(values, role, frameWidth) as { path, text, middle, isUnknown }, i (i)}
          <path d={path} class:unknown={isUnknown} />
          {#if text}<text x={middle} y="14">{text}</text>{/if}
        {/each}
      </svg>
    </div>
  {/each}
</div>
{#if trace.startsAtZero}
  <p class="pane-footer muted small">
    The fault shows differently from each power-up state. The faulty trace starts from all zeros.
  </p>
{/if}

<style>
  .waves {
    flex: 1;
    min-height: 0;
    overflow: auto;
  }
  .row {
    display: flex;
    width: max-content;
    color: var(--wire);
  }
  .output {
    color: var(--accent);
  }
  .variable {
    color: var(--spice);
  }
  .faulty {
    color: var(--pulse);
  }
  .ruler {
    position: sticky;
    z-index: 1;
    top: 0;
    background: var(--canvas);
  }
  .row p {
    position: sticky;
    left: 0;
    display: flex;
    gap: 8px;
    align-items: center;
    justify-content: space-between;
    width: var(--labels);
    padding: 0 10px 0 12px;
    background: var(--canvas);
    color: var(--text);
  }
  .row.faulty p {
    color: var(--alert);
  }
  path {
    fill: none;
    stroke: currentcolor;
    stroke-width: 1.4;
  }
  .unknown {
    fill: var(--hover);
    stroke-dasharray: 2 2;
    stroke-width: 1;
  }
  text {
    fill: var(--text);
    font: 11px var(--mono);
    text-anchor: middle;
  }
  .ruler text {
    fill: var(--muted);
  }
  .cursor {
    fill: var(--selected);
  }
  .wrong {
    fill: var(--pulse);
    opacity: 0.2;
  }
</style>
