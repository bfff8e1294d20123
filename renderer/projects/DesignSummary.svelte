<!-- This page describes an open design that has no result yet. -->
<script lang="ts">
  import { activity } from '../state/activity.svelte.ts';
  import { appState } from '../state/app-state.svelte.ts';
  import { fileName } from '../state/files.ts';

  const { netlist }: { netlist: string } = $props();
  const info = $derived(appState.info);
</script>

<section>
  <h1>{info?.name ?? fileName(netlist)}</h1>
  {#if info}
    {@const counts = {
      Inputs: info.inputs,
      Outputs: info.outputs,
      Gates: info.gates,
      'Flip-flops': info.flipFlops,
    }}
    <dl>
      {#each Object.entries(counts) as [label, count] (label)}
        <div>
          <dt class="muted">{label}</dt>
          <dd>{count.toLocaleString('en')}</dd>
        </div>
      {/each}
    </dl>
    {#each info.warnings as warning, i (i)}<p class="alert small">{warning}</p>{/each}
  {/if}
  {#if activity.job}
    <p>{activity.job.progress.stage}…</p>
    <progress value={activity.job.progress.fraction} aria-hidden="true"></progress>
    <p class="muted">Cells are measured once and kept, so only the first run on a library is slow.</p>
  {:else if info}
    <p class="muted">
      Choose a library and settings above, add SDC, DEF or a workload under Inputs, then press Run.
    </p>
  {:else if activity.failure}
    <p class="muted">Mend the file and press Run, or choose another library, top module or inputs.</p>
  {:else}
    <p>Reading the netlist…</p>
    <progress aria-hidden="true"></progress>
  {/if}
</section>

<style>
  section {
    display: grid;
    grid-template-columns: 520px;
    gap: 14px;
    height: 90%;
    overflow: auto;
    place-content: center;
  }
  h1,
  dd {
    font-size: 22px;
    font-weight: 600;
    overflow-wrap: anywhere;
  }
  dl {
    display: grid;
    grid-template-columns: repeat(4, 1fr);
    padding: 12px 0;
    border-block: 1px solid var(--line);
  }
  progress {
    width: 100%;
    accent-color: var(--accent);
  }
</style>
