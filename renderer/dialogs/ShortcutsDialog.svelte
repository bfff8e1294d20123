<!-- This dialog lists the keyboard shortcuts. -->
<script lang="ts">
  import { MENU_COMMANDS } from '../shell/views.ts';
  import { keyText } from '../state/commands.ts';
  import { dialogs } from '../state/dialogs.svelte.ts';
  import Dialog from './Dialog.svelte';

  const GROUPS = {
    Anywhere: MENU_COMMANDS.flatMap(({ key, label }) => (key ? [[key, label.replace('…', '')]] : [])),
    Waveforms: [
      ['+  −  CmdOrCtrl+wheel', 'Zoom; dragging pans'],
      ['CmdOrCtrl+0', 'Fit'],
      ['Click, middle-click', 'Set cursor A, B'],
      ['← →', 'Step A between edges; with Shift, B'],
      ['Esc', 'Clear the cursors'],
    ],
    'Schematic and tables': [
      ['← ↑ → ↓  +  −', 'Pan and zoom, or choose a row'],
      ['Tab, Enter', 'Move to a gate or a plus sign, and activate it'],
    ],
  };
  const close = (): void => (dialogs.open = undefined);
</script>

<Dialog title="Keyboard shortcuts" action="Done" canCancel={false} onsubmit={close} onclose={close}>
  {#each Object.entries(GROUPS) as [title, rows] (title)}
    <h2>{title}</h2>
    <!-- The keys can scroll the list only if some of it takes the focus. -->
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <dl tabindex="0">
      {#each rows as [key, label] (key)}<dt><kbd>{keyText(key)}</kbd></dt>
        <dd>{label}</dd>{/each}
    </dl>
  {/each}
</Dialog>

<style>
  dl {
    display: grid;
    grid-template-columns: 190px 1fr;
    gap: 2px 12px;
  }
  kbd {
    font: 12px var(--mono);
    white-space: pre;
  }
</style>
