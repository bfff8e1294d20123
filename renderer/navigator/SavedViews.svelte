<!-- This list saves, opens and deletes a project's saved views. -->
<script lang="ts">
  import { activity } from '../state/activity.svelte.ts';
  import { appState } from '../state/app-state.svelte.ts';
  import { call } from '../state/client.ts';
  import { dialogs } from '../state/dialogs.svelte.ts';
  import type { Selection } from '../state/selection.svelte.ts';

  const { selection }: { selection: Selection } = $props();
  const project = $derived(appState.project?.id ?? 0);

  function saveView(): void {
    dialogs.question = {
      title: 'Save this view',
      action: 'Save',
      name: selection.gate?.slice(0, 100),
      text: 'It keeps the gate, the strike, the zoom and the cursors, and replaces a view of the same name.',
      act: async (name) =>
        (appState.project = await call('saveView', { project, view: selection.viewNamed(name) })),
    };
  }

  const remove = (name: string): Promise<void> =>
    activity.reporting(async () => (appState.project = await call('deleteView', { project, name })));
</script>

<div>
  <button disabled={selection.gate === undefined} onclick={saveView}>Save this view…</button>
  {#each appState.project?.views ?? [] as view (view.name)}
    <p>
      <button class="plain open" onclick={() => selection.selectGate(view.gate, view)}>{view.name}</button>
      <button class="plain muted" aria-label="Delete {view.name}" onclick={() => remove(view.name)}>✕</button>
    </p>
  {:else}
    <p class="muted">A saved view takes you back to a strike.</p>
  {/each}
</div>

<style>
  div {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 4px;
    padding: 8px 12px;
    overflow-y: auto;
  }
  p {
    display: flex;
  }
  .open {
    flex: 1;
    overflow: hidden;
    text-align: left;
    text-overflow: ellipsis;
  }
</style>
