<!-- This bar opens a design, chooses its library and method, and runs it. -->
<script lang="ts">
  import type { Method } from '../../electron/api/analysis.ts';
  import type { Choices } from '../../electron/api/projects.ts';
  import { counted, METHOD_HELP } from '../../electron/presentation/wording.ts';
  import { activity } from '../state/activity.svelte.ts';
  import { appState } from '../state/app-state.svelte.ts';
  import { runCommand } from '../state/commands.ts';

  const PRECISIONS = [0.05, 0.02, 0.01, 0.005];
  const PART_COUNTS = [0, 1, 2, 4, 8, 16];
  const { partitions } = $derived(appState.choices);
  const { project, info, libraries, libraryName } = $derived(appState);
  const { method, precision } = $derived(appState.shownChoices);
  const choose = (changes: Choices): Promise<void> => activity.reporting(() => appState.choose(changes));

  function close(): void {
    appState.close();
    activity.view = 'projects';
    activity.failure = undefined;
  }
</script>

<header>
  <button onclick={() => runCommand('open')} title="Open a netlist or a project (Ctrl+O)">Open…</button>
  {#if project}
    <button onclick={close} title="Close the project">Close</button>
    <button onclick={() => runCommand('inputs')} title="Constraints, layout and workload (Ctrl+I)">
      Inputs…
    </button>
    <strong title={project.netlist}>{project.name}</strong>
    {#if info}<span class="muted size">{counted(info.gates, 'gate')}</span>{/if}
  {/if}
  <span class="spacer"></span>
  <label>
    Library
    <select value={libraryName} onchange={(event) => choose({ library: event.currentTarget.value })}>
      {#each libraries as { name, vdd } (name)}<option value={name}>{name} · {vdd} V</option>{/each}
      {#if !libraries.some(({ name }) => name === libraryName)}<option disabled>{libraryName}</option>{/if}
    </select>
  </label>
  <button onclick={() => runCommand('importLibrary')} title="Import a SPICE or CDL library">Import…</button>
  <label title={METHOD_HELP[method]}>
    Method
    <select value={method} onchange={(event) => choose({ method: event.currentTarget.value as Method })}>
      {#each Object.entries(METHOD_HELP) as [name, help] (name)}<option value={name} title={help}>
          {name}
        </option>{/each}
    </select>
  </label>
  {#if method === 'bdd'}
    <label title="Fewer parts lose less correlation, and take longer">
      Parts
      <select
        value={partitions ?? 0}
        onchange={(event) => choose({ partitions: Number(event.currentTarget.value) || undefined })}
      >
        {#each new Set([...PART_COUNTS, partitions ?? 0]) as each (each)}<option value={each}>
            {each || 'adaptive'}
          </option>{/each}
      </select>
    </label>
  {:else}
    <label title="Half-width of the 95% interval">
      Precision
      <select
        value={precision}
        disabled={method === 'descriptor' || method === 'mepp'}
        onchange={(event) => choose({ precision: Number(event.currentTarget.value) })}
      >
        {#each new Set([...PRECISIONS, precision]) as each (each)}<option value={each}>
            ±{Number((100 * each).toPrecision(3))}%
          </option>{/each}
      </select>
    </label>
  {/if}
  <button onclick={() => runCommand('settings')}>Settings…</button>
  <button
    class="primary"
    title="Compute the FIT (Ctrl+Enter)"
    disabled={!project || activity.job !== undefined}
    onclick={() => runCommand('run')}
  >
    Run
  </button>
</header>

<style>
  header {
    display: flex;
    gap: 8px;
    align-items: center;
    padding: 7px 12px;
    border-bottom: 1px solid var(--line);
    background: var(--panel);
    white-space: nowrap;
  }
  button,
  label {
    flex: none;
  }
  strong,
  .size {
    overflow: hidden;
    text-overflow: ellipsis;
  }
  strong {
    margin-left: 6px;
  }
  label {
    margin-left: 8px;
    color: var(--muted);
  }
  select {
    max-width: 160px;
    margin-left: 3px;
    color: var(--text);
  }
</style>
