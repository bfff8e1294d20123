<!--
  This is the whole window. It shows the current view once that has what it needs, and takes keys and
  dropped files.
-->
<script lang="ts">
  import FileDialog from '../dialogs/FileDialog.svelte';
  import ImportDialog from '../dialogs/ImportDialog.svelte';
  import InputsDialog from '../dialogs/InputsDialog.svelte';
  import QuestionDialog from '../dialogs/QuestionDialog.svelte';
  import SettingsDialog from '../dialogs/SettingsDialog.svelte';
  import ShortcutsDialog from '../dialogs/ShortcutsDialog.svelte';
  import DesignSummary from '../projects/DesignSummary.svelte';
  import { activity } from '../state/activity.svelte.ts';
  import { appState } from '../state/app-state.svelte.ts';
  import { desktop } from '../state/client.ts';
  import { runCommand, showView } from '../state/commands.ts';
  import { dialogs } from '../state/dialogs.svelte.ts';
  import { droppedFile } from '../state/files.ts';
  import Banners from './Banners.svelte';
  import StatusBar from './StatusBar.svelte';
  import Toolbar from './Toolbar.svelte';
  import ViewRail from './ViewRail.svelte';
  import { commandOf, MENU_COMMANDS, runMenuCommand, VIEWS } from './views.ts';

  const { project, run } = $derived(appState);
  const view = $derived(VIEWS.find(({ id }) => id === activity.view) ?? VIEWS[0]);
  let isDropping = $state(false);
  let waitingFiles: string[] = $state.raw([]);

  /** On the desktop the menu has these keys. */
  function onkeydown(event: KeyboardEvent): void {
    const command = desktop ? undefined : commandOf(event);
    if (!command) return;
    event.preventDefault();
    runMenuCommand(command);
  }

  function ondragover(event: DragEvent): void {
    event.preventDefault();
    isDropping = event.dataTransfer?.types.includes('Files') ?? false;
  }

  function ondrop(event: DragEvent): void {
    event.preventDefault();
    isDropping = false;
    const file = event.dataTransfer?.files.item(0);
    if (file && !dialogs.isAnyOpen)
      void activity.reporting(async () => appState.openFile(await droppedFile(file)));
  }

  // A dialog may hold edits to the open project, so the system's files wait until it closes.
  $effect(() => {
    if (dialogs.isAnyOpen || waitingFiles.length === 0) return;
    const files = waitingFiles;
    waitingFiles = [];
    void activity.reporting(async () => {
      for (const file of files) await appState.openFile({ file });
    });
  });

  desktop?.setMenu(MENU_COMMANDS, runMenuCommand);
  desktop?.onOpenFiles((files) => (waitingFiles = [...waitingFiles, ...files]));
  void activity.reporting(() => appState.refresh());
</script>

<svelte:window
  {onkeydown}
  {ondragover}
  {ondrop}
  ondragleave={() => (isDropping = false)}
  onfocus={() => appState.refresh().catch(() => undefined)}
/>
<svelte:head><title>{project ? `${project.name} – SETscope` : 'SETscope'}</title></svelte:head>

<div class="app" class:dropping={isDropping}>
  <Toolbar />
  <Banners />
  <div class="body">
    <ViewRail />
    <main>
      {#if view.needs === 'nothing'}
        <view.component />
      {:else if !project}
        <div class="placeholder">
          <p>No project is open.</p>
          <p>
            <button onclick={() => runCommand('open')}>Open a netlist…</button>
            <button onclick={() => showView('projects')}>See the examples</button>
          </p>
        </div>
      {:else if view.needs === 'project'}
        {#key project.id}<view.component {project} />{/key}
      {:else if run}
        <view.component {project} {run} />
      {:else}
        <DesignSummary netlist={project.netlist} />
      {/if}
    </main>
  </div>
  <StatusBar />
</div>

{#if dialogs.open === 'settings'}<SettingsDialog />{/if}
{#if dialogs.open === 'inputs'}<InputsDialog />{/if}
{#if dialogs.open === 'importLibrary'}<ImportDialog />{/if}
{#if dialogs.open === 'shortcuts'}<ShortcutsDialog />{/if}
{#if dialogs.question}<QuestionDialog question={dialogs.question} />{/if}
{#if dialogs.fileQuestion}<FileDialog question={dialogs.fileQuestion} />{/if}

<style>
  .app {
    display: flex;
    flex-direction: column;
    height: 100vh;
    min-width: 960px;
  }
  .body {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  main {
    flex: 1;
    min-width: 0;
  }
  .dropping::after {
    position: fixed;
    z-index: 9;
    inset: 12px;
    display: grid;
    border: 2px dashed var(--accent);
    border-radius: 10px;
    place-content: center;
    background: color-mix(in srgb, var(--canvas) 85%, transparent);
    font-size: 18px;
    content: 'Drop a netlist or an exported project';
    pointer-events: none;
  }
</style>
