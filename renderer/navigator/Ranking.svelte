<!-- Gates or endpoints by FIT, highest first. Only the rows in view exist in the page. -->
<script lang="ts">
  import { VList, type VListHandle } from 'virtua/svelte';
  import { significant } from '../../electron/api/wording.ts';

  interface Props {
    noun: string;
    rows: { name: string; cell?: string; fit: number }[];
    selected?: string;
    onselect?: (name: string) => unknown;
  }

  const { noun, rows, selected, onselect }: Props = $props();
  let filter = $state('');
  let list: VListHandle | undefined = $state();
  const shown = $derived(
    rows.filter(({ name, cell = '' }) =>
      `${name} ${cell}`.toLowerCase().includes(filter.trim().toLowerCase()),
    ),
  );
  const selectedIndex = $derived(shown.findIndex(({ name }) => name === selected));

  $effect(() => {
    if (selectedIndex >= 0) list?.scrollToIndex(selectedIndex, { align: 'nearest' });
  });

  function onkeydown(event: KeyboardEvent): void {
    if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
    event.preventDefault();
    const next = shown.at(Math.max(0, selectedIndex + (event.key === 'ArrowDown' ? 1 : -1)));
    if (next) onselect?.(next.name);
  }
</script>

<div class="filter">
  <input
    type="search"
    placeholder="Filter {rows.length.toLocaleString('en')} {noun}"
    bind:value={filter}
    {onkeydown}
  />
  <span class="muted small">FIT</span>
</div>
<div class="rows" role="listbox" aria-label={noun} tabindex="0" {onkeydown}>
  <VList bind:this={list} data={shown} itemSize={24}>
    {#snippet children({ name, cell, fit }: Props['rows'][number])}
      <!-- svelte-ignore a11y_click_events_have_key_events, a11y_interactive_supports_focus -->
      <div
        role="option"
        aria-selected={name === selected}
        title={cell ? `${name} (${cell})` : name}
        onclick={() => onselect?.(name)}
      >
        <span class="name">{name}</span>
        <span class="cell muted small">{cell}</span>
        <span>{significant(fit)}</span>
        <span class="bar"><i style:width="{(100 * fit) / (rows[0].fit || 1)}%"></i></span>
      </div>
    {/snippet}
  </VList>
</div>

<style>
  .filter {
    display: flex;
    gap: 24px;
    align-items: center;
    padding: 8px 48px 6px 12px;
  }
  input {
    flex: 1;
  }
  .rows {
    flex: 1;
    min-height: 0;
  }
  [role='option'] {
    display: flex;
    gap: 8px;
    align-items: center;
    height: 24px;
    padding: 0 12px;
    white-space: nowrap;
    cursor: default;
  }
  [role='option']:hover {
    background: var(--hover);
  }
  [role='option'][aria-selected='true'] {
    background: var(--selected);
  }
  .cell {
    flex: 1 1 0;
    overflow: hidden;
    text-overflow: ellipsis;
  }
  .bar {
    flex: 0 0 28px;
  }
  i {
    display: block;
    height: 8px;
    border-radius: 1px;
    background: var(--accent);
  }
</style>
