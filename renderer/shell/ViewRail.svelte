<!-- This rail has a button for each view, and one for the list of shortcuts. -->
<script lang="ts">
  import { activity } from '../state/activity.svelte.ts';
  import { COMMANDS, keyText } from '../state/commands.ts';
  import { runMenuCommand, VIEWS } from './views.ts';

  const KEYS_BUTTON = {
    id: 'shortcuts',
    label: 'Keys',
    key: COMMANDS.shortcuts.key,
    icon: 'M1 5H19V15H1ZM6 12H14M4 8H5M8 8H9M11 8H12M15 8H16',
  };
</script>

<nav aria-label="Views">
  {#each [...VIEWS, KEYS_BUTTON] as { id, label, key, icon } (id)}
    <button
      class="plain"
      aria-current={activity.view === id && 'page'}
      title={keyText(key)}
      onclick={() => runMenuCommand(id)}
    >
      <svg viewBox="0 0 20 20" aria-hidden="true"><path d={icon} /></svg>
      {label}
    </button>
  {/each}
</nav>

<style>
  nav {
    display: flex;
    flex: 0 0 80px;
    flex-direction: column;
    border-right: 1px solid var(--line);
    background: var(--panel);
  }
  button {
    display: grid;
    gap: 2px;
    height: 54px;
    min-height: 38px;
    padding: 0;
    border-radius: 0;
    place-content: center;
    justify-items: center;
    color: var(--muted);
    font-size: 10.5px;
  }
  button:last-child {
    margin-top: auto;
  }
  nav button.plain[aria-current='page'] {
    background: var(--selected);
    box-shadow: inset 2px 0 var(--accent);
    color: var(--text);
  }
  svg {
    width: 20px;
    fill: none;
    stroke: currentcolor;
    stroke-width: 1.5;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
</style>
