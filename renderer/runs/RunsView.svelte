<!-- This view lists a project's runs, and compares any two of them. -->
<script lang="ts">
  import type { Project, RunSummary } from '../../electron/api/projects.ts';
  import { counted, significant } from '../../electron/presentation/wording.ts';
  import { activity } from '../state/activity.svelte.ts';
  import { appState } from '../state/app-state.svelte.ts';
  import { call } from '../state/client.ts';
  import { dialogs } from '../state/dialogs.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import Menu from '../widgets/Menu.svelte';
  import Split from '../widgets/Split.svelte';
  import Comparison from './Comparison.svelte';

  const { project }: { project: Project } = $props();
  const ids = $derived(project.runs.map(({ id }) => id).join());
  /** The two newest, until the user picks others. */
  let pair: { after?: number; before?: number } = $derived.by(() => {
    const [after, before] = ids.split(',').map(Number);
    return { after, before };
  });
  const comparison = new Query('compareRuns', () => {
    const { before, after } = pair;
    return before && after ? { before, after } : undefined;
  });

  async function open({ id }: RunSummary): Promise<void> {
    await appState.openRun(id);
    activity.view = 'overview';
  }

  function remove({ id }: RunSummary): void {
    const act = async (): Promise<void> => {
      await call('deleteRun', { run: id });
      await appState.refresh();
      const latest = appState.project?.runs.at(0);
      if (!latest) appState.run = undefined;
      else if (appState.run?.id === id) await appState.openRun(latest.id);
    };
    dialogs.question = { title: `Delete run ${id}?`, action: 'Delete', text: 'This cannot be undone.', act };
  }
</script>

{#snippet list()}
  <section class="pane side" aria-label="Runs">
    <div class="scroll">
      <table>
        <thead>
          <tr><th>A</th><th>B</th><th>Run</th><th class="number">FIT</th><td></td></tr>
        </thead>
        <tbody>
          {#each project.runs as run (run.id)}
            <tr>
              {#each [['before', 'A'], ['after', 'B']] as const as [side, letter] (side)}
                <td>
                  <input
                    type="radio"
                    name={side}
                    aria-label="Run {run.id} as {letter}"
                    checked={pair[side] === run.id}
                    onchange={() => (pair = { ...pair, [side]: run.id })}
                  />
                </td>
              {/each}
              <td>
                <p>
                  <strong>Run {run.id}</strong>
                  {run.method} on {run.library}{run.id === appState.run?.id ? ' · open' : ''}
                </p>
                <p class="muted small">
                  {run.changeCount ? `${counted(run.changeCount, 'change')} ·` : ''}
                  {run.settings.vdd} V · {run.settings.clockPs} ps ·
                  {new Date(run.createdAt).toLocaleString(undefined, {
                    dateStyle: 'short',
                    timeStyle: 'short',
                  })}
                </p>
              </td>
              <td class="number">{significant(run.fit)}</td>
              <td>
                <Menu
                  text="⋯"
                  label="Actions for run {run.id}"
                  items={[
                    ['Open', () => open(run)],
                    ['Delete…', () => remove(run)],
                  ]}
                />
              </td>
            </tr>
          {/each}
        </tbody>
      </table>
    </div>
  </section>
{/snippet}

{#snippet compared()}
  {#if comparison.result}
    <Comparison comparison={comparison.result} />
  {:else if project.runs.length < 2 || comparison.error}
    <p class="placeholder">
      {comparison.error ??
        'Change the library, a setting or the netlist and run again, to compare two runs here.'}
    </p>
  {:else if comparison.isBusy}
    <p class="placeholder">Comparing the runs…</p>
  {/if}
{/snippet}

<Split
  name="runs"
  panes={[
    [list, 36],
    [compared, 64],
  ]}
/>

<style>
  .scroll {
    padding: 6px 6px 6px 12px;
    overflow: auto;
  }
  td {
    padding-block: 5px;
  }
  input {
    margin: 5px 5px 5px 0;
  }
</style>
