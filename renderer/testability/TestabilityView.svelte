<!-- What is hard to test, and tests for RTL, on the project as it now is. It needs no run. -->
<script lang="ts">
  import { designRequest } from '../../electron/api/analysis.ts';
  import type { Project } from '../../electron/api/projects.ts';
  import { atpgFigures, testabilityFigures } from '../../electron/presentation/sheets/testability.ts';
  import { Query } from '../state/query.svelte.ts';
  import { workbench } from '../state/workbench.svelte.ts';
  import Figures from '../widgets/Figures.svelte';
  import Tabs from '../widgets/Tabs.svelte';
  import { type Tab, TABS, testBenchOf } from './bench.svelte.ts';
  import NetPanes from './NetPanes.svelte';
  import SequencePanes from './SequencePanes.svelte';
  import StatementPanes from './StatementPanes.svelte';
  import TestForm from './TestForm.svelte';

  const ABOUT: Record<Tab, string> = {
    Statements:
      'Gives each assignment of RTL the probability that a random pattern finds a fault in it, before synthesis.',
    Nets: 'Gives each net the probability that a random pattern finds it stuck, and settles the rest by SAT.',
    Sequences:
      'Finds input sequences that show behavioural faults of RTL, from an unknown state and with no scan.',
  };

  const { project }: { project: Project } = $props();
  const bench = $derived(
    testBenchOf(
      designRequest.parse({ ...workbench.choices, netlist: project.netlist, source: project.source }),
    ),
  );
  const tab = $derived(bench.tab ?? (workbench.info?.synthesised ? 'Statements' : 'Nets'));
  const sources = new Query('readSources', () =>
    (bench.statements ?? bench.tests) ? bench.request : undefined,
  );
  const files = $derived(sources.result?.files ?? []);
  const result = $derived({ Statements: bench.statements, Nets: bench.nets, Sequences: bench.tests }[tab]);
</script>

<section class="pane" aria-label="Testability">
  <div class="tabs">
    <Tabs label="Level" names={TABS} bind:value={() => tab, (name) => (bench.tab = name)} />
  </div>
  <TestForm {bench} {tab} />
  {#if result}
    <div class="summary">
      <Figures figures={'tests' in result ? atpgFigures(result) : testabilityFigures(result)} />
      {#each result.warnings as warning, i (i)}<p class="alert small">{warning}</p>{/each}
    </div>
    <div class="panes">
      {#key result}
        {#if 'tests' in result}
          <SequencePanes {result} {files} request={bench.request} />
        {:else if result.statements}
          <StatementPanes {result} {files} />
        {:else}
          <NetPanes {result} selection={bench.selection} />
        {/if}
      {/key}
    </div>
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
