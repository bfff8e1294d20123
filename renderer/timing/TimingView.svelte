<!-- This view shows the static timing of the project as it now stands: every endpoint, and the path to one. -->
<script lang="ts">
  import type { Project } from '../../electron/api/projects.ts';
  import type { Timing } from '../../electron/api/timing.ts';
  import { significant } from '../../electron/presentation/wording.ts';
  import { activity } from '../state/activity.svelte.ts';
  import { appState } from '../state/app-state.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import Approximations from '../widgets/Approximations.svelte';
  import type { Column } from '../widgets/column.ts';
  import DataTable from '../widgets/DataTable.svelte';
  import Split from '../widgets/Split.svelte';

  type Endpoint = Timing['endpoints'][number];

  const { project }: { project: Project } = $props();
  const request = $derived({ ...project.choices, netlist: project.netlist, source: project.source });
  /** A choice lasts as long as the design that it was made in. */
  let chosen: { endpoint: string; source: string } | undefined = $state.raw();
  const timing = new Query('timing', () => ({
    ...request,
    endpoint: chosen?.source === project.source ? chosen.endpoint : undefined,
  }));
  const inPs = (title: string, value: (row: Endpoint) => number | null): Column<Endpoint> => ({
    title,
    width: '72px',
    value: (row) => value(row) ?? Number.MAX_VALUE,
    text: (row) => value(row)?.toFixed(1) ?? '–',
    isAlert: (row) => (row.slackPs ?? 0) < 0,
  });
  const columns: Column<Endpoint>[] = [
    { title: 'Endpoint', width: 'minmax(0, 1fr)', value: (row) => row.name },
    inPs('Arrival', (row) => row.arrivalPs),
    inPs('Required', (row) => row.requiredPs),
    inPs('Slack', (row) => row.slackPs),
  ];

  function open(gate: string): void {
    void appState.run?.selection.selectGate(gate);
    activity.view = 'circuit';
  }
</script>

{#if timing.result}
  {@const { clockPs, delayPs, slackPs, endpoints, endpoint, path, statistics } = timing.result}
  {@const endPs = path.at(-1)?.arrivalPs || 1}
  {#snippet list()}
    <section class="pane side" aria-label="Timing">
      <div class="headline">
        <div>
          <h2>Least slack</h2>
          <p class="figure" class:alert={(slackPs ?? 0) < 0}>
            <output aria-label="Slack">{slackPs === null ? '–' : significant(slackPs)}</output>
            <span>ps</span>
          </p>
        </div>
        <div>
          <h2>Latest arrival</h2>
          <p class="figure">{significant(delayPs)} <span>ps</span></p>
        </div>
        <div>
          <h2>Clock</h2>
          <p class="figure">{clockPs} <span>ps</span></p>
        </div>
      </div>
      <DataTable
        noun="endpoints"
        rows={endpoints}
        {columns}
        selected={endpoint}
        onselect={({ name }: Endpoint) => (chosen = { endpoint: name, source: project.source })}
      />
      <p class="pane-footer muted small">In ps, for setup on an ideal clock.</p>
    </section>
  {/snippet}
  {#snippet steps()}
    <section class="pane" aria-label="Path">
      <div class="bar">
        <h2>Latest path to</h2>
        <span class="name">{endpoint}</span>
      </div>
      <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
      <div class="scroll" tabindex="0">
        <table>
          <thead>
            <tr>
              <th>Gate</th><th>Cell and pin</th><th>Edge</th>
              {#each ['Load (fF)', 'Slew (ps)', 'Delay (ps)', 'Arrival (ps)'] as title (title)}<th
                  class="number"
                >
                  {title}
                </th>{/each}
              <td class="track"></td>
            </tr>
          </thead>
          <tbody>
            {#each path as step, i (i)}
              <tr>
                <td class="name" title={step.name}>
                  {#if step.cell && appState.run}<button class="plain accent" onclick={() => open(step.name)}>
                      {step.name}
                    </button>{:else}{step.name}{/if}
                </td>
                <td class="name muted" title={step.state}>
                  {step.cell ? `${step.cell} ${step.pin ?? ''}` : 'start'}
                </td>
                <td>{step.isRising ? '↑ rise' : '↓ fall'}</td>
                <td class="number">{significant(step.loadFf)}</td>
                {#each [step.slewPs, step.delayPs, step.arrivalPs] as timePs, column (column)}<td
                    class="number"
                  >
                    {timePs.toFixed(1)}
                  </td>{/each}
                <td class="track">
                  <span
                    style:margin-left="{(100 * (step.arrivalPs - step.delayPs)) / endPs}%"
                    style:width="{(100 * step.delayPs) / endPs}%"
                  ></span>
                </td>
              </tr>
            {:else}
              <tr><td colspan="8" class="muted">No edge reaches this endpoint.</td></tr>
            {/each}
          </tbody>
        </table>
      </div>
      <Approximations {statistics} />
    </section>
  {/snippet}
  <Split
    name="timing"
    panes={[
      [list, 38],
      [steps, 62],
    ]}
  />
{:else}
  <p class="placeholder" class:alert={timing.error}>
    {timing.error ?? `${timing.progress?.stage ?? 'Reading the design'}…`}
  </p>
{/if}

<style>
  .headline {
    display: flex;
    gap: 28px;
    padding: 12px;
    overflow: hidden;
    flex: none;
    border-bottom: 1px solid var(--line);
    white-space: nowrap;
  }
  .scroll {
    flex: 1;
    padding: 4px 12px 12px;
    overflow: auto;
  }
  th {
    white-space: nowrap;
  }
  td {
    height: 25px;
    max-width: 200px;
    white-space: nowrap;
  }
  td button {
    height: auto;
    padding: 0;
    border: 0;
  }
  .track {
    width: 22%;
    padding-left: 10px;
  }
  .track span {
    display: block;
    min-width: 1px;
    height: 9px;
    background: var(--accent);
  }
</style>
