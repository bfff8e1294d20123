<script lang="ts">
  import { counted, METHOD_HELP } from '../../electron/api/wording.ts';
  import { dialogs, fileName } from '../state/dialogs.svelte.ts';
  import { workbench } from '../state/workbench.svelte.ts';

  const PRECISIONS = [0.05, 0.02, 0.01, 0.005];
</script>

<header>
  <button onclick={() => dialogs.openNetlist()} title="Open a netlist (Ctrl+O)">Open…</button>
  {#if workbench.netlist}
    <button onclick={() => workbench.open(undefined)} title="Back to the examples">Close</button>
    <strong title={workbench.netlist}>{fileName(workbench.netlist)}</strong>
    {#if workbench.info}<span class="muted size">{counted(workbench.info.gates, 'gate')}</span>{/if}
  {/if}
  <span class="spacer"></span>
  <label>
    Library
    <select
      value={workbench.libraryName}
      onchange={(event) => workbench.chooseLibrary(event.currentTarget.value)}
    >
      {#each workbench.libraries as { name, vdd } (name)}<option value={name}>{name} · {vdd} V</option>{/each}
    </select>
  </label>
  <button onclick={() => (dialogs.open = 'importLibrary')} title="Import a SPICE or CDL library">
    Import…
  </button>
  <label title={METHOD_HELP[workbench.method]}>
    Method
    <select bind:value={workbench.method}>
      {#each Object.entries(METHOD_HELP) as [method, help] (method)}<option title={help}>
          {method}
        </option>{/each}
    </select>
  </label>
  <label title="Half-width of the 95% interval">
    Precision
    <select bind:value={workbench.precision} disabled={workbench.method === 'descriptor'}>
      {#each PRECISIONS as precision (precision)}<option value={precision}>±{100 * precision}%</option>{/each}
    </select>
  </label>
  <button onclick={() => (dialogs.open = 'settings')}>Settings…</button>
  <button
    class="primary"
    title="Compute the FIT (Ctrl+Enter)"
    disabled={!workbench.netlist || workbench.job !== undefined}
    onclick={() => workbench.analyze()}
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
