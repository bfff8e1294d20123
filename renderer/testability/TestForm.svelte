<!-- This form has the options of one tab. -->
<script lang="ts">
  import { DEFAULT_ATPG, FAULT_KINDS } from '../../electron/api/atpg.ts';
  import { DEFAULT_TESTABILITY, STEM_RULES } from '../../electron/api/testability.ts';
  import { activity } from '../state/activity.svelte.ts';
  import { save } from '../state/files.ts';
  import type { Tab, TestabilityState } from './testability-state.svelte.ts';

  const { viewState, tab }: { viewState: TestabilityState; tab: Tab } = $props();
  const DEFAULTS: Record<string, unknown> = { ...DEFAULT_TESTABILITY, ...DEFAULT_ATPG };
  const timeoutS = 'Time a fault (s)';
  const fields = $derived(
    tab === 'Sequences'
      ? { frames: 'Most frames', timeoutS }
      : { threshold: 'Hard under', within: 'Within ±', timeoutS },
  );

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    void activity.reporting(() => viewState.compute(tab, Object.keys(fields)));
  }
</script>

<form class="bar options" aria-label="Options" {onsubmit}>
  {#if tab === 'Sequences'}
    <fieldset aria-label="Kinds of fault">
      {#each FAULT_KINDS as kind (kind)}
        <label><input type="checkbox" value={kind} bind:group={viewState.kinds} />{kind}</label>
      {/each}
    </fieldset>
  {:else}
    <label class="text muted small">
      Fan-out stems
      <select bind:value={viewState.stems}>
        {#each STEM_RULES as rule (rule)}<option>{rule}</option>{/each}
      </select>
    </label>
  {/if}
  {#each Object.entries(fields) as [key, label] (key)}
    <label class="text muted small">
      {label}<input placeholder={String(DEFAULTS[key])} bind:value={viewState.typed[key]} />
    </label>
  {/each}
  {#if tab !== 'Sequences'}
    <fieldset>
      <label><input type="checkbox" bind:checked={viewState.sat} />Settle unhit faults by SAT</label>
    </fieldset>
  {/if}
  <button
    class="primary"
    disabled={activity.job !== undefined || (tab === 'Sequences' && viewState.kinds.length === 0)}
  >
    Compute
  </button>
  {#if tab === 'Sequences' && viewState.tests}
    {@const { fileName, text } = viewState.tests.testbench}
    <button type="button" onclick={() => activity.reporting(() => save(fileName, text))}>
      Save testbench…
    </button>
  {/if}
</form>

<style>
  .text input {
    width: 88px;
  }
  select {
    color: var(--text);
  }
</style>
