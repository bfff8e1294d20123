<script lang="ts" generics="Name extends string">
  let { label, names, value = $bindable() }: { label: string; names: readonly Name[]; value: Name } = $props();
</script>

<div role="tablist" aria-label={label}>
  {#each names as name (name)}
    <button role="tab" aria-selected={value === name} onclick={() => (value = name)}>{name}</button>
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
