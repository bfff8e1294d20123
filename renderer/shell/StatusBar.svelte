<!-- This bar shows the running job, or else the open run and its warnings. -->
<script lang="ts">
  import { counted, percent, significant } from '../../electron/presentation/wording.ts';
  import { activity } from '../state/activity.svelte.ts';
  import { appState } from '../state/app-state.svelte.ts';

  const warnings: string[] = $derived(appState.run?.result.warnings ?? []);
</script>

<footer class="small">
  {#if activity.job}
    {@const { stage, fraction, fit, precision } = activity.job.progress}
    <progress value={fraction} aria-label={stage}></progress>
    <span role="status">{stage}…</span>
    {#if fit && precision}<span class="muted">{significant(fit)} FIT ±{percent(precision)}</span>{/if}
    <button onclick={activity.job.cancel}>Cancel</button>
  {:else if appState.run}
    {@const { id, result, seconds, choices } = appState.run}
    <span class="muted" role="status">
      Run {id}: {result.method} on {result.library} in {significant(seconds)} s
      {#if result.sampledStrikes > 0}· {counted(result.sampledStrikes, 'strike')} · seed {result.seed}{/if}
      {#if choices.changes}· hardened by {counted(choices.changes.length, 'change')}{/if}
    </span>
  {:else}
    <span class="muted" role="status">Ready</span>
  {/if}
  <span class="spacer"></span>
  {#if warnings.length > 0}
    <details>
      <summary class="alert">{counted(warnings.length, 'warning')}</summary>
      <div>
        {#each warnings as warning, i (i)}<p>{warning}</p>{/each}
      </div>
    </details>
  {/if}
</footer>

<style>
  footer {
    display: flex;
    flex: none;
    gap: 10px;
    align-items: center;
    height: 28px;
    padding: 0 12px;
    border-top: 1px solid var(--line);
    background: var(--panel);
  }
  progress {
    width: 160px;
    accent-color: var(--accent);
  }
  button {
    height: 20px;
  }
  summary {
    cursor: pointer;
  }
  details div {
    position: fixed;
    right: 8px;
    bottom: 34px;
    display: grid;
    gap: 6px;
    max-width: 640px;
    max-height: 50vh;
    padding: 12px;
    overflow: auto;
    border: 1px solid var(--line);
    border-radius: 6px;
    background: var(--canvas);
    overflow-wrap: anywhere;
  }
</style>
