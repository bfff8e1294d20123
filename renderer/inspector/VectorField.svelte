<!-- The vector as digits, and as a switch for each input. -->
<script lang="ts">
  import { counted } from '../../electron/presentation/wording.ts';
  import type { Selection } from '../state/selection.svelte.ts';

  const { selection }: { selection: Selection } = $props();
  const MAX_SWITCHES = 200;
  const names = $derived(selection.details?.digitNames ?? []);
  /** A field of more digits takes too long to lay out, and nobody types in it. */
  const MAX_TYPED_DIGITS = 10_000;
  let wanted = $state('');
  const switches = $derived.by(() => {
    const part = wanted.trim().toLowerCase();
    const digits: number[] = [];
    for (let digit = 0; digit < names.length && digits.length < MAX_SWITCHES; digit++)
      if (names[digit].toLowerCase().includes(part)) digits.push(digit);
    return digits;
  });
  let isOpen = $state(false);
  let typed: string = $derived(selection.vector);
  const isValid = $derived(typed.length === names.length && /^[01]*$/.test(typed));

  function set(vector: string): void {
    typed = vector.trim();
    if (isValid) void selection.setVector(typed);
  }

  const toggle = (digit: number): void =>
    set(
      selection.vector.slice(0, digit) +
        String(1 - Number(selection.vector[digit])) +
        selection.vector.slice(digit + 1),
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
  {#if names.length > MAX_TYPED_DIGITS}<span class="count muted">
      {counted(names.length, 'digit')}
    </span>{:else}
    <input
      class="name"
      aria-label="Vector"
      aria-invalid={!isValid}
      spellcheck="false"
      value={typed}
      oninput={(event) => set(event.currentTarget.value)}
    />{/if}
</p>
{#if !isValid}
  <p class="alert small">
    It needs {names.length} digits 0 or 1: one for each input, then one for each flip-flop.
  </p>
{/if}
{#if isOpen}
  {#if names.length > MAX_SWITCHES}
    <input
      type="search"
      aria-label="Filter inputs and flip-flops"
      placeholder="Filter inputs and flip-flops"
      bind:value={wanted}
    />
  {/if}
  <div>
    {#each switches as digit (digit)}
      <label class="name">
        <input
          type="checkbox"
          checked={selection.vector[digit] === '1'}
          onchange={() => toggle(digit)}
        />{names[digit]}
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
  .count {
    align-self: center;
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
