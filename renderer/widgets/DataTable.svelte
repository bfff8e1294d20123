<!--
  This table sorts and filters. Only the rows in view exist in the page. Arrow keys choose a row, and Enter
  opens it.
-->
<script lang="ts" generics="Row extends { name: string }">
  import { VList, type VListHandle } from 'virtua/svelte';
  import { Sliced } from '../state/sliced.svelte.ts';
  import type { Column } from './column.ts';
  import { filtered, sorted } from './row-steps.ts';

  interface Props {
    noun: string;
    rows: Row[];
    columns: Column<Row>[];
    selected?: string;
    onselect?: (row: Row) => unknown;
    onopen?: (row: Row) => unknown;
  }

  const { noun, rows, columns, selected, onselect, onopen }: Props = $props();
  /** A browser cannot scroll over a million rows. */
  const MAX_LISTED = 100_000;
  let filter = $state('');
  let order: { column: number; sign: number } | undefined = $state.raw();
  let list: VListHandle | undefined = $state();
  let current: string | undefined = $derived(selected);

  const isNumeric = $derived(
    columns.map(({ value }) => rows.length > 0 && typeof value(rows[0]) === 'number'),
  );
  const sorting = new Sliced(function* () {
    return order ? yield* sorted(rows, columns[order.column].value, order.sign) : rows;
  });
  const filtering = new Sliced(function* () {
    const all = sorting.value;
    const wanted = filter.trim().toLowerCase();
    if (!all || !wanted) return all;
    const texts = columns.filter((_, i) => !isNumeric[i]);
    return yield* filtered(all, (row) =>
      texts.some(({ value }) => String(value(row)).toLowerCase().includes(wanted)),
    );
  });
  const matches: Row[] | undefined = $derived(filtering.value);
  /** The last rows stay up while the next are worked out. */
  const last: { rows: Row[] } = { rows: [] };
  const shown: Row[] = $derived((last.rows = matches?.slice(0, MAX_LISTED) ?? last.rows));
  const index = $derived(shown.findIndex(({ name }) => name === current));

  $effect(() => {
    if (index >= 0) list?.scrollToIndex(index, { align: 'nearest' });
  });

  function sortBy(column: number): void {
    order = { column, sign: order?.column === column ? -order.sign : isNumeric[column] ? -1 : 1 };
    current = undefined;
    list?.scrollTo(0);
  }

  function choose(row: Row): void {
    current = row.name;
    onselect?.(row);
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key === 'Enter' && !event.ctrlKey && index >= 0) onopen?.(shown[index]);
    if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
    event.preventDefault();
    const next = shown.at(Math.max(0, index + (event.key === 'ArrowDown' ? 1 : -1)));
    if (next) choose(next);
  }
</script>

<div class="table" style:--columns={columns.map(({ width }) => width).join(' ')}>
  <input
    type="search"
    aria-label="Filter {noun}"
    placeholder="Filter {rows.length.toLocaleString('en')} {noun}"
    bind:value={filter}
    {onkeydown}
  />
  <div role="grid" aria-label={noun} aria-rowcount={shown.length + 1} aria-busy={!matches}>
    <div role="row" class="head">
      {#each columns as { title }, i (i)}
        {@const sign = order?.column === i ? order.sign : 0}
        <span
          role="columnheader"
          class:number={isNumeric[i]}
          aria-sort={sign > 0 ? 'ascending' : sign < 0 ? 'descending' : 'none'}
        >
          <button class="plain small" onclick={() => sortBy(i)}>
            {title}{sign > 0 ? ' ↑' : sign < 0 ? ' ↓' : ''}
          </button>
        </span>
      {/each}
    </div>
    <VList
      bind:this={list}
      data={shown}
      itemSize={24}
      role="rowgroup"
      tabindex={0}
      style="flex: 1; scrollbar-gutter: stable"
      {onkeydown}
    >
      {#snippet children(row: Row, place: number)}
        <!-- svelte-ignore a11y_click_events_have_key_events, a11y_interactive_supports_focus -->
        <div
          role="row"
          aria-rowindex={place + 2}
          aria-selected={row.name === current}
          onclick={() => choose(row)}
          ondblclick={() => onopen?.(row)}
        >
          {#each columns as { value, text, share, isAlert }, i (i)}
            {@const content = text?.(row) ?? String(value(row))}
            <span
              role="gridcell"
              class={i === 0 ? 'name' : isNumeric[i] ? 'number' : 'muted small'}
              class:alert={isAlert?.(row)}
              title={isNumeric[i] ? undefined : content}
            >
              {content}{#if share}<i style:width="{100 * share(row)}%"></i>{/if}
            </span>
          {/each}
        </div>
      {/snippet}
    </VList>
  </div>
  {#if !matches}
    <p class="note muted small" role="status">{sorting.value ? 'Filtering' : 'Sorting'}…</p>
  {:else if matches.length > MAX_LISTED}
    <p class="note muted small">
      First {MAX_LISTED.toLocaleString('en')} of {matches.length.toLocaleString('en')}; sort or filter.
    </p>
  {:else if matches.length === 0}
    <p class="empty muted">No {noun} {rows.length > 0 ? 'match' : 'here'}.</p>
  {/if}
</div>

<style>
  .table,
  [role='grid'] {
    position: relative;
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
  input {
    flex: none;
    margin: 8px 12px 2px;
  }
  [role='row'] {
    display: grid;
    grid-template-columns: var(--columns);
    gap: 8px;
    align-items: center;
    height: 24px;
    padding: 0 12px;
    cursor: pointer;
  }
  [role='row']:not(.head):hover {
    background: var(--hover);
  }
  [role='row']:not(.head)[aria-selected='true'] {
    background: var(--selected);
  }
  .head {
    flex: none;
    overflow: hidden;
    scrollbar-gutter: stable;
    border-bottom: 1px solid var(--line);
  }
  .head button {
    height: 22px;
    padding: 0;
    color: var(--muted);
  }
  [role='gridcell'] {
    position: relative;
    overflow: hidden;
    line-height: 24px;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .number {
    text-align: right;
  }
  i {
    position: absolute;
    right: 0;
    bottom: 1px;
    height: 2px;
    background: var(--accent);
  }
  [aria-busy='true'] [role='gridcell'] {
    opacity: 0.6;
  }
  .note {
    padding: 4px 12px;
    border-top: 1px solid var(--line);
  }
  .empty {
    position: absolute;
    top: 72px;
    left: 12px;
  }
</style>
