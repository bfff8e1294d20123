<!-- This component draws a sheet's table. With `onopen`, a row's first text is a button. -->
<script lang="ts">
  import type { SheetTable } from '../../electron/presentation/sheets/sheet.ts';

  interface Props {
    table: SheetTable;
    hasHeading?: boolean;
    current?: number;
    onopen?: (row: number) => unknown;
  }

  const { table, hasHeading = true, current, onopen }: Props = $props();
  const PAGE = 15;
  let shownCount = $state(PAGE);
  const isNumber = (column: number): boolean => table.alignment[column] === 'r';
  const tintOf = (shade: number): string | undefined =>
    shade === 0
      ? undefined
      : `color-mix(in srgb, var(${shade > 0 ? '--accent' : '--pulse'}) ${Math.round(40 * Math.abs(shade))}%, transparent)`;
</script>

<section aria-label={table.title}>
  {#if hasHeading}<h2>{table.title}</h2>{/if}
  <table>
    <thead>
      <tr>
        {#each table.headings as heading, column (column)}<th class:number={isNumber(column)}>
            {heading}
          </th>{/each}
      </tr>
    </thead>
    <tbody>
      {#each table.rows.slice(0, shownCount) as row, i (i)}
        <tr class:current={i === current}>
          {#each row as text, column (column)}
            <td class:number={isNumber(column)} style:background={tintOf(table.shades?.[i][column] ?? 0)}>
              {#if onopen && column === 0}<button
                  class="plain"
                  class:accent={i !== current}
                  onclick={() => onopen(i)}
                >
                  {text}
                </button>{:else}{text}{/if}
            </td>
          {/each}
        </tr>
      {:else}
        <tr><td colspan={table.headings.length} class="muted">None.</td></tr>
      {/each}
    </tbody>
  </table>
  {#if table.rows.length > shownCount}
    <button class="plain small accent" onclick={() => (shownCount *= 4)}>
      Show more of {table.rows.length.toLocaleString('en')}
    </button>
  {/if}
</section>

<style>
  h2 {
    margin-bottom: 4px;
  }
  td {
    height: 24px;
    overflow-wrap: anywhere;
  }
  td button {
    height: auto;
    padding: 0;
    border: 0;
  }
  .current {
    background: var(--selected);
  }
</style>
