<script lang="ts">
  import { COMMANDS } from '../../electron/presentation/commands.ts';
  import { activity, type ViewName, VIEWS } from '../state/activity.svelte.ts';
  import { keyText, obey } from '../state/commands.ts';

  const ICONS: Record<ViewName | 'shortcuts', string> = {
    projects: 'M2 5V16H18V7H10L8 4H2Z',
    overview: 'M3 17V9M8 17V3M13 17V11M18 17V14',
    circuit: 'M5 4H9A6 6 0 0 1 9 16H5ZM1 7H5M1 13H5M15 10H19',
    die: 'M3 3H17V17H3ZM3 8H17M3 12.5H17M8 3V17M12.5 3V17',
    timing: 'M10 2A8 8 0 1 0 10 18A8 8 0 1 0 10 2M10 5V10L13 12',
    studies: 'M8.5 3A5.5 5.5 0 1 0 8.5 14A5.5 5.5 0 1 0 8.5 3M12.5 12.5L18 18',
    harden: 'M10 2L17 4.5V10C17 14 14 16.5 10 18C6 16.5 3 14 3 10V4.5ZM7 10L9.3 12.3L13.3 8',
    methods: 'M3 2V17H18M5.5 14.5L17 3M8 8.5H8.5M13 11H13.5M11.5 4.5H12',
    testability: 'M7 2H13M8 2V8L3.5 17H16.5L12 8V2M6 12.5H14',
    latches: 'M5 3H15V17H5ZM1 7H5M15 7H19M5 11L8 13L5 15',
    runs: 'M3 4H8V16H3ZM12 9H17V16H12Z',
    lab: 'M1 8H4L6 3H10L12 8H19M1 17H8L10 12H14L16 17H19',
    libraries: 'M3 3H8V8H3ZM12 3H17V8H12ZM3 12H8V17H3ZM12 12H17V17H12Z',
    shortcuts: 'M1 5H19V15H1ZM6 12H14M4 8H5M8 8H9M11 8H12M15 8H16',
  };
</script>

<nav aria-label="Views">
  {#each [...VIEWS, 'shortcuts'] as const as name (name)}
    <button
      class="plain"
      aria-current={activity.view === name && 'page'}
      title={keyText(COMMANDS[name].key)}
      onclick={() => obey(name)}
    >
      <svg viewBox="0 0 20 20" aria-hidden="true"><path d={ICONS[name]} /></svg>
      {name === 'shortcuts' ? 'Keys' : COMMANDS[name].label}
    </button>
  {/each}
</nav>

<style>
  nav {
    display: flex;
    flex: 0 0 64px;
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
