<!-- This view shows what is hard to test, and finds tests for RTL, on the project as it now is. It needs no run. -->
<script lang="ts">
  import { designRequest } from '../../electron/api/analysis.ts';
  import type { Project } from '../../electron/api/projects.ts';
  import { atpgFigures, testabilityFigures } from '../../electron/presentation/sheets/testability.ts';
  import { appState } from '../state/app-state.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import Approximations from '../widgets/Approximations.svelte';
  import Figures from '../widgets/Figures.svelte';
  import Tabs from '../widgets/Tabs.svelte';
  import NetPanes from './NetPanes.svelte';
  import SequencePanes from './SequencePanes.svelte';
  import StatementPanes from './StatementPanes.svelte';
  import { type Tab, TABS, testabilityStateOf } from './testability-state.svelte.ts';
  import TestForm from './TestForm.svelte';

  const ABOUT: Record<Tab, string> = {
    Statements:
      'Gives each assignment of RTL the probability that a random pattern finds a fault in it, before synthesis.',
    Nets: 'Gives each net the probability that a random pattern finds it stuck, and settles the rest by SAT.',
    Sequences:
      'Finds input sequences that show behavioural faults of RTL, from an unknown state and with no scan.',
  };

  const { project }: { project: Project } = $props();
  const viewState = $derived(
    testabilityStateOf(
      designRequest.parse({ ...appState.choices, netlist: project.netlist, source: project.source }),
    ),
  );
  const tab = $derived(viewState.tab ?? (appState.info?.synthesised ? 'Statements' : 'Nets'));
  const sources = new Query('readSources', () =>
    (viewState.statements ?? viewState.tests) ? viewState.request : undefined,
  );
  const files = $derived(sources.result?.files ?? []);
  const result = $derived(
    { Statements: viewState.statements, Nets: viewState.nets, Sequences: viewState.tests }[tab],
  );
</script>

<section class="pane" aria-label="Testability">
  <div class="tabs">
    <Tabs label="Level" names={TABS} bind:value={() => tab, (name) => (viewState.tab = name)} />
  </div>
  <TestForm {viewState} {tab} />
  {#if result}
    <div class="summary">
      <Figures figures={'tests' in result ? atpgFigures(result) : testabilityFigures(result)} />
      {#each result.warnings as warning, i (i)}<p class="alert small">{warning}</p>{/each}
    </div>
    <div class="panes">
      {#key result}
        {#if 'tests' in result}
          <SequencePanes {result} {files} request={viewState.request} />
        {:else if result.statements}
          <StatementPanes {result} {files} />
        {:else}
          <NetPanes {result} selection={viewState.selection} />
        {/if}
      {/key}
    </div>
    <Approximations statistics={result.statistics} />
  {:else}
    <p class="placeholder">{ABOUT[tab]}</p>
  {/if}
</section>

<style>
  .tabs {
    padding: 0 4px;
    border-bottom: 1px solid var(--line);
  }
  .summary {
    padding: 8px 16px 4px;
    border-bottom: 1px solid var(--line);
  }
  .panes {
    flex: 1;
    min-height: 0;
  }
</style>
