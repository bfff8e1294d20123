<!-- The vector as digits, and as a switch for each input. -->
<script lang="ts">
  import type { Selection } from '../state/selection.svelte.ts';

  const { selection }: { selection: Selection } = $props();
  const MAX_SWITCHES = 200;
  const names = $derived(selection.details?.digitNames ?? []);
  let isOpen = $state(false);
  let typed: string = $derived(selection.vector);
  const isValid = $derived(typed.length === names.length && /^[01]*$/.test(typed));

  function set(vector: string): void {
    typed = vector.trim();
    if (isValid) void selection.setVector(typed);
  }

  const toggle = (digit: number): void =>
    set(
      Array.from(selection.vector, (value, i) => (i === digit ? String(1 - Number(value)) : value)).join(''),
    );
</script>

<p class="row">
  <button
    class="plain muted"
    aria-expanded={isOpen}
    title="Set the inputs by name"
    onclick={() => (isOpen = !isOpen)}
  >
    Vector {isOpen ? '▾' : '▸'}
  </button>
  <input
    class="name"
    aria-label="Vector"
    aria-invalid={!isValid}
    spellcheck="false"
    value={typed}
    oninput={(event) => set(event.currentTarget.value)}
  />
</p>
{#if !isValid}
  <p class="alert small">
    It needs {names.length} digits 0 or 1: one for each input, then one for each flip-flop.
  </p>
{/if}
{#if isOpen}
  <div>
    {#each names.slice(0, MAX_SWITCHES) as name, digit (digit)}
      <label class="name">
        <input
          type="checkbox"
          checked={selection.vector[digit] === '1'}
          onchange={() => toggle(digit)}
        />{name}
      </label>
    {/each}
  </div>
{/if}

<style>
  .row {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    gap: 8px;
  }
  .row button {
    padding: 0;
  }
  div {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(76px, 1fr));
    grid-auto-rows: 24px;
    max-height: 144px;
    overflow-y: auto;
  }
</style>
