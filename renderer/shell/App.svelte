<script lang="ts">
  import { counted } from '../../electron/presentation/wording.ts';
  import CircuitView from '../circuit/CircuitView.svelte';
  import ConvergenceView from '../convergence/ConvergenceView.svelte';
  import FileDialog from '../dialogs/FileDialog.svelte';
  import ImportDialog from '../dialogs/ImportDialog.svelte';
  import InputsDialog from '../dialogs/InputsDialog.svelte';
  import QuestionDialog from '../dialogs/QuestionDialog.svelte';
  import SettingsDialog from '../dialogs/SettingsDialog.svelte';
  import ShortcutsDialog from '../dialogs/ShortcutsDialog.svelte';
  import DieView from '../die/DieView.svelte';
  import HardenView from '../hardening/HardenView.svelte';
  import LatchLabView from '../latch-lab/LatchLabView.svelte';
  import LibrariesView from '../libraries/LibrariesView.svelte';
  import MethodsView from '../methods/MethodsView.svelte';
  import Overview from '../overview/Overview.svelte';
  import DesignSummary from '../projects/DesignSummary.svelte';
  import Welcome from '../projects/Welcome.svelte';
  import RunsView from '../runs/RunsView.svelte';
  import { activity } from '../state/activity.svelte.ts';
  import { desktop } from '../state/client.ts';
  import { commandOf, obey } from '../state/commands.ts';
  import { dialogs } from '../state/dialogs.svelte.ts';
  import { droppedFile } from '../state/files.ts';
  import { workbench } from '../state/workbench.svelte.ts';
  import StudiesView from '../studies/StudiesView.svelte';
  import TestabilityView from '../testability/TestabilityView.svelte';
  import TimingView from '../timing/TimingView.svelte';
  import Banners from './Banners.svelte';
  import StatusBar from './StatusBar.svelte';
  import Toolbar from './Toolbar.svelte';
  import ViewRail from './ViewRail.svelte';

  const { project, run } = $derived(workbench);
  const { view } = $derived(activity);
  /** The view for hardening starts its work as soon as it shows. */
  const MAX_GATES_UNASKED = 100_000;
  let preparedProject: number | undefined = $state();
  let isDropping = $state(false);
  let waitingFiles: string[] = $state.raw([]);

  /** On the desktop the menu has these keys. */
  function onkeydown(event: KeyboardEvent): void {
    const command = desktop ? undefined : commandOf(event);
    if (!command) return;
    event.preventDefault();
    obey(command);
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
      void activity.reporting(async () => workbench.openFile(await droppedFile(file)));
  }

  // A dialog may hold edits to the open project, so the system's files wait until it closes.
  $effect(() => {
    if (dialogs.isAnyOpen || waitingFiles.length === 0) return;
    const files = waitingFiles;
    waitingFiles = [];
    void activity.reporting(async () => {
      for (const file of files) await workbench.openFile({ file });
    });
  });

  desktop?.onMenu(obey);
  desktop?.onOpenFiles((files) => (waitingFiles = [...waitingFiles, ...files]));
  void activity.reporting(() => workbench.refresh());
</script>

<svelte:window
  {onkeydown}
  {ondragover}
  {ondrop}
  ondragleave={() => (isDropping = false)}
  onfocus={() => workbench.refresh().catch(() => undefined)}
/>
<svelte:head><title>{project ? `${project.name} – SETscope` : 'SETscope'}</title></svelte:head>

<div class="app" class:dropping={isDropping}>
  <Toolbar />
  <Banners />
  <div class="body">
    <ViewRail />
    <main>
      {#if view === 'projects'}
        <Welcome />
      {:else if view === 'lab'}
        <ConvergenceView />
      {:else if view === 'latches'}
        <LatchLabView />
      {:else if view === 'libraries'}
        <LibrariesView />
      {:else if !project}
        <div class="placeholder">
          <p>No project is open.</p>
          <p>
            <button onclick={() => obey('open')}>Open a netlist…</button>
            <button onclick={() => obey('projects')}>See the examples</button>
          </p>
        </div>
      {:else if view === 'timing'}
        {#key project.id}<TimingView {project} />{/key}
      {:else if view === 'methods'}
        <MethodsView {project} />
      {:else if view === 'testability'}
        <TestabilityView {project} />
      {:else if !run}
        <DesignSummary netlist={project.netlist} />
      {:else if view === 'overview'}
        <Overview {run} />
      {:else if view === 'circuit'}
        <CircuitView {run} />
      {:else if view === 'harden' && run.result.gates.length > MAX_GATES_UNASKED && preparedProject !== project.id}
        <div class="placeholder">
          <p>
            Preparing {counted(run.result.gates.length, 'gate')} for hardening can take minutes, and the other views
            wait for it.
          </p>
          <p><button onclick={() => (preparedProject = project.id)}>Prepare it</button></p>
        </div>
      {:else if view === 'harden'}
        {#key run.id}<HardenView {run} />{/key}
      {:else if view === 'studies'}
        <StudiesView {run} />
      {:else if view === 'die' && run.result.dieUm}
        <DieView {run} dieUm={run.result.dieUm} />
      {:else if view === 'die'}
        <div class="placeholder">
          <p>This run has no placement. Add a DEF file with its LEF, and run again.</p>
          <p><button onclick={() => obey('inputs')}>Add a placement…</button></p>
        </div>
      {:else}
        <RunsView {project} />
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
