<!-- This component sets panes between dividers, and keeps their sizes in the preferences. Sizes are percentages. -->
<script lang="ts">
  import { Pane, PaneGroup, PaneResizer } from 'paneforge';
  import type { Snippet } from 'svelte';
  import { preferences } from '../state/preferences.ts';

  interface Props {
    name: string;
    direction?: 'horizontal' | 'vertical';
    panes: [content: Snippet, size: number][];
  }

  const { name, direction = 'horizontal', panes }: Props = $props();
  const MIN_SIZE = 12;
</script>

<PaneGroup {direction} autoSaveId={name} storage={preferences}>
  {#each panes as [content, size], i (i)}
    {#if i > 0}<PaneResizer class="divider" aria-label="Resize {name} {i}" />{/if}
    <Pane defaultSize={size} minSize={MIN_SIZE} order={i + 1}>{@render content()}</Pane>
  {/each}
</PaneGroup>

<style>
  :global(.divider) {
    position: relative;
    flex: 0 0 1px;
    background: var(--line);
  }
  /* Wider to the pointer than to the eye. */
  :global(.divider::after) {
    position: absolute;
    z-index: 1;
    inset: -3px;
    content: '';
  }
</style>
