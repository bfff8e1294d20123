<!-- This pane shows RTL with a gutter. Only the lines in view exist in the page. -->
<script lang="ts">
  import { VList, type VListHandle } from 'virtua/svelte';
  import { fileName } from '../state/files.ts';
  import { type GutterMark, keyOf, type SourcePlace } from './gutter.ts';

  interface Props {
    files: { file: string; text: string }[];
    marks: Map<string, GutterMark>;
    legend: string;
    selected?: SourcePlace;
    onselect: (place: SourcePlace) => void;
  }

  const { files, marks, legend, selected, onselect }: Props = $props();
  let file = $derived(selected?.file ?? files.at(0)?.file ?? '');
  let list: VListHandle | undefined = $state();
  const lines = $derived(files.find((each) => each.file === file)?.text.split(/\r?\n/) ?? []);
  const columns = $derived(lines.reduce((most, line) => Math.max(most, line.length), 0));

  $effect(() => {
    if (selected?.file === file && lines.length > 0)
      list?.scrollToIndex(selected.line - 1, { align: 'nearest' });
  });
</script>

<section class="pane" aria-label="Source">
  <div class="pane-header">
    <select aria-label="File" bind:value={file}>
      {#each files as each (each.file)}<option value={each.file}>{fileName(each.file)}</option>{/each}
    </select>
    <span class="muted small">{legend}</span>
  </div>
  <VList
    bind:this={list}
    data={lines}
    itemSize={20}
    tabindex={0}
    role="group"
    aria-label="Lines"
    style="flex: 1; overflow: auto"
  >
    {#snippet children(text: string, place: number)}
      {@const own = { file, line: place + 1 }}
      {@const mark = marks.get(keyOf(own))}
      {@const at = text.includes('//') ? text.indexOf('//') : text.length}
      <div
        class="line"
        class:selected={selected && keyOf(selected) === keyOf(own)}
        style:min-width="{columns + 18}ch"
      >
        <span class="number muted">{own.line}</span>
        {#if mark}
          <button
            class:alert={mark.isAlert}
            style:--share="{Math.round(100 * mark.heat)}%"
            aria-label="Line {own.line}: {mark.text}"
            onclick={() => onselect(own)}
          >
            {mark.text}
          </button>
        {:else}<span></span>{/if}
        <span class="code">{text.slice(0, at)}<span class="muted">{text.slice(at)}</span></span>
      </div>
    {/snippet}
  </VList>
</section>

<style>
  select {
    margin-left: 8px;
  }
  .line {
    display: grid;
    grid-template-columns: 38px 72px 1fr;
    gap: 8px;
    height: 20px;
    font: 12px/20px var(--mono);
  }
  .selected {
    background: var(--selected);
  }
  .number {
    text-align: right;
  }
  .code {
    white-space: pre;
    tab-size: 4;
  }
  .line button {
    height: 20px;
    padding: 0 5px 0 0;
    border: 0;
    border-right: 10px solid color-mix(in srgb, var(--heat) var(--share), var(--line));
    border-radius: 0;
    background: none;
    font-size: 11px;
    text-align: right;
  }
</style>
