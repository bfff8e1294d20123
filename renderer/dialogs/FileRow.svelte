<!-- This line of a dialog chooses one or several files. -->
<script lang="ts">
  import { dialogs } from '../state/dialogs.svelte.ts';
  import { fileName } from '../state/files.ts';

  interface Props {
    label: string;
    /** What the buttons call the files. */
    noun?: string;
    hint: string;
    many: boolean;
    paths: string[];
    onchange: (paths: string[]) => void;
  }

  const { label, noun = label, hint, many, paths, onchange }: Props = $props();

  async function choose(): Promise<void> {
    const chosen = await dialogs.chooseFiles(`Choose the ${noun}`, many);
    if (chosen.length > 0) onchange(chosen);
  }
</script>

<div class="field">
  <span>{label}</span>
  <div>
    <button type="button" aria-label="Choose {noun}" onclick={choose}>Choose…</button>
    <span class={paths.length > 0 ? 'name' : 'muted small'} title={paths.join('\n')}>
      {paths.map(fileName).join(', ') || hint}
    </span>
    {#if paths.length > 0}
      <button type="button" class="plain" aria-label="Remove {noun}" onclick={() => onchange([])}>✕</button>
    {/if}
  </div>
</div>

<style>
  .field > div {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr) auto;
    gap: 10px;
    align-items: center;
  }
</style>
