<!-- This row of tabs chooses one of several names. -->
<script lang="ts" generics="Name extends string">
  import { tick } from 'svelte';

  let {
    label,
    names,
    value = $bindable(),
  }: { label: string; names: readonly Name[]; value: Name } = $props();

  /** The tabs may be drawn anew inside the pane that they open, which would drop the focus. */
  async function choose(name: Name): Promise<void> {
    value = name;
    await tick();
    document.querySelector<HTMLElement>(`[aria-label='${label}'] > [aria-selected='true']`)?.focus();
  }
</script>

<div role="tablist" aria-label={label}>
  {#each names as name (name)}
    <button role="tab" aria-selected={value === name} onclick={() => choose(name)}>{name}</button>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex: none;
  }
  button {
    height: 31px;
    border: 0;
    border-radius: 0;
    background: none;
    color: var(--muted);
  }
  [aria-selected='true'] {
    box-shadow: inset 0 -2px var(--accent);
    color: var(--text);
  }
</style>
