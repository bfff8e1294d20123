<!-- This field shows the vector as bits, and as a switch for each input. -->
<script lang="ts">
  import { counted } from '../../electron/presentation/wording.ts';
  import type { Selection } from '../state/selection.svelte.ts';

  const { selection }: { selection: Selection } = $props();
  const MAX_SWITCHES = 200;
  const names = $derived(selection.details?.digitNames ?? []);
  /** A field of more bits takes too long to lay out, and nobody types in it. */
  const MAX_TYPED_BITS = 10_000;
  let wanted = $state('');
  const switches = $derived.by(() => {
    const part = wanted.trim().toLowerCase();
    const bits: number[] = [];
    for (let bit = 0; bit < names.length && bits.length < MAX_SWITCHES; bit++)
      if (names[bit].toLowerCase().includes(part)) bits.push(bit);
    return bits;
  });
  let isOpen = $state(false);
  let typed: string = $derived(selection.vector);
  const isValid = $derived(typed.length === names.length && /^[01]*$/.test(typed));

  function set(vector: string): void {
    typed = vector.trim();
    if (isValid) void selection.setVector(typed);
  }

  const toggle = (bit: number): void =>
    set(
      selection.vector.slice(0, bit) +
        String(1 - Number(selection.vector[bit])) +
        selection.vector.slice(bit + 1),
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
  {#if names.length > MAX_TYPED_BITS}<span class="count muted">
      {counted(names.length, 'bit')}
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
    It needs {names.length} bits, each 0 or 1: one for each input, then one for each flip-flop.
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
    {#each switches as bit (bit)}
      <label class="name">
        <input type="checkbox" checked={selection.vector[bit] === '1'} onchange={() => toggle(bit)} />{names[
          bit
        ]}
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
