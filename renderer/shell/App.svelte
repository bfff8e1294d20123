<script lang="ts">
  import { Pane, PaneGroup, PaneResizer } from 'paneforge';
  import type { MenuCommand } from '../../electron/api/contract.ts';
  import FileDialog from '../dialogs/FileDialog.svelte';
  import ImportDialog from '../dialogs/ImportDialog.svelte';
  import SettingsDialog from '../dialogs/SettingsDialog.svelte';
  import Inspector from '../inspector/Inspector.svelte';
  import Navigator from '../navigator/Navigator.svelte';
  import Schematic from '../schematic/Schematic.svelte';
  import { desktop } from '../state/client.ts';
  import { dialogs } from '../state/dialogs.svelte.ts';
  import { workbench } from '../state/workbench.svelte.ts';
  import Waveforms from '../waveforms/Waveforms.svelte';
  import DesignSummary from '../welcome/DesignSummary.svelte';
  import Welcome from '../welcome/Welcome.svelte';
  import StatusBar from './StatusBar.svelte';
  import Toolbar from './Toolbar.svelte';

  const COMMANDS: Record<MenuCommand, () => unknown> = {
    open: () => dialogs.openNetlist(),
    importLibrary: () => (dialogs.open = 'importLibrary'),
    run: () => workbench.analyze(),
    cancel: () => workbench.job?.cancel(),
  };
  const KEYS: Partial<Record<string, MenuCommand>> = { o: 'open', Enter: 'run', '.': 'cancel' };

  function obey(command: MenuCommand): void {
    if (!dialogs.open && !dialogs.fileQuestion) COMMANDS[command]();
  }

  /** On the desktop the menu has these keys. */
  function onkeydown(event: KeyboardEvent): void {
    const command = KEYS[event.key];
    if (desktop || !command || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    obey(command);
  }

  desktop?.onMenu(obey);
  void workbench.start();
</script>

<svelte:window {onkeydown} />
<svelte:head><title>{workbench.info ? `${workbench.info.name} – SETscope` : 'SETscope'}</title></svelte:head>

<div class="app">
  <Toolbar />
  {#if workbench.error}
    <div class="banner alert" role="alert">
      <p>{workbench.error}</p>
      <button class="plain" onclick={() => (workbench.error = undefined)}>Dismiss</button>
    </div>
  {/if}
  <main>
    {#if workbench.run}
      {@const { result, selection } = workbench.run}
      <PaneGroup direction="horizontal">
        <Pane defaultSize={22} minSize={15}><Navigator {result} {selection} /></Pane>
        <PaneResizer class="divider" />
        <Pane minSize={30}>
          <PaneGroup direction="vertical">
            <Pane defaultSize={44} minSize={12}><Schematic {selection} /></Pane>
            <PaneResizer class="divider" />
            <Pane minSize={20}><Waveforms {selection} /></Pane>
          </PaneGroup>
        </Pane>
        <PaneResizer class="divider" />
        <Pane defaultSize={22} minSize={15}><Inspector {result} {selection} /></Pane>
      </PaneGroup>
    {:else if workbench.netlist}
      <DesignSummary netlist={workbench.netlist} />
    {:else}
      <Welcome />
    {/if}
  </main>
  <StatusBar />
</div>

{#if dialogs.open === 'settings'}<SettingsDialog />{/if}
{#if dialogs.open === 'importLibrary'}<ImportDialog />{/if}
{#if dialogs.fileQuestion}<FileDialog question={dialogs.fileQuestion} />{/if}

<style>
  .app {
    display: flex;
    flex-direction: column;
    height: 100vh;
    min-width: 960px;
  }
  main {
    flex: 1;
    min-height: 0;
  }
  .banner {
    display: flex;
    gap: 12px;
    align-items: center;
    justify-content: space-between;
    padding: 4px 6px 4px 12px;
    border-bottom: 1px solid var(--line);
    background: var(--alert-ground);
  }
  .banner button {
    flex: none;
  }
  main :global(.divider) {
    position: relative;
    flex: 0 0 1px;
    background: var(--line);
  }
  /* Wider to the pointer than to the eye. */
  main :global(.divider::after) {
    position: absolute;
    z-index: 1;
    inset: -3px;
    content: '';
  }
</style>
