<!-- This form chooses the methods and the numbers of one tab. -->
<script lang="ts">
  import { DEFAULT_RELIABILITY, DEFAULT_TUNING, METHODS_OF } from '../../electron/api/logic.ts';
  import { activity } from '../state/activity.svelte.ts';
  import { dialogs } from '../state/dialogs.svelte.ts';
  import { fileName } from '../state/files.ts';
  import { COMPARED, type MethodsState, type Tab } from './methods-state.svelte.ts';

  const { viewState }: { viewState: MethodsState } = $props();
  const within = 'Within ±';
  const depth = 'Depth';
  const FIELDS: Record<Tab, Record<string, string>> = {
    Masking: {
      within,
      depth,
      regionGates: 'Region gates',
      widthPs: 'Pulse (ps)',
      gateDelayPs: 'Delay (ps)',
      delaysPs: 'Gate delays',
    },
    Signals: { within, depth, sampleBits: 'Sample bits' },
    'Output errors': { sites: 'Sites, as name or name=probability', within, depth },
    Reliability: { error: 'Gate error', cycles: 'Cycles', faultyCycles: 'Faulty cycles', within },
    Defects: { within },
    Reconvergence: {},
  };
  const of = $derived(COMPARED[viewState.tab]);
  const defaults: Record<string, unknown> = $derived({
    ...DEFAULT_TUNING,
    sites: viewState.selection.gate ?? '',
    faultyCycles: 'all',
    delaysPs: 'name=ps',
    ...(of === 'reliability' && DEFAULT_RELIABILITY),
  });

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    void activity.reporting(() => viewState.compute(Object.keys(FIELDS[viewState.tab])));
  }

  async function chooseBlock(): Promise<void> {
    viewState.blocks = [
      ...viewState.blocks,
      ...(await dialogs.chooseFiles('The netlist that the outputs go into', false)),
    ];
  }
</script>

<form class="bar options" aria-label="Options" {onsubmit}>
  {#if of}
    <fieldset aria-label="Methods to compare">
      {#each METHODS_OF[of] as method (method)}
        <label><input type="checkbox" value={method} bind:group={viewState.chosen[of]} />{method}</label>
      {/each}
    </fieldset>
  {/if}
  {#each Object.entries(FIELDS[viewState.tab]) as [key, label] (key)}
    <label class="text muted small" class:wide={key === 'sites'}>
      {label}<input placeholder={String(defaults[key])} bind:value={viewState.typed[key]} />
    </label>
  {/each}
  {#if viewState.tab === 'Output errors'}
    {#each viewState.blocks as block, i (i)}
      <button
        type="button"
        title="Remove {block}"
        onclick={() => (viewState.blocks = viewState.blocks.slice(0, i))}
      >
        → {fileName(block)} ✕
      </button>
    {/each}
    <button type="button" onclick={() => activity.reporting(chooseBlock)}>Add a block…</button>
  {/if}
  <button class="primary" disabled={activity.job !== undefined || (of && viewState.chosen[of].length === 0)}>
    Compute
  </button>
</form>

<style>
  .text input {
    width: 78px;
  }
  .wide input {
    width: 240px;
  }
</style>
