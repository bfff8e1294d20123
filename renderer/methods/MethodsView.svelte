<!-- This view compares the logic-level methods on the project as it now is. It needs no run. -->
<script lang="ts">
  import { designRequest } from '../../electron/api/analysis.ts';
  import type { Project } from '../../electron/api/projects.ts';
  import Schematic from '../schematic/Schematic.svelte';
  import { appState } from '../state/app-state.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import SheetView from '../studies/SheetView.svelte';
  import Approximations from '../widgets/Approximations.svelte';
  import Split from '../widgets/Split.svelte';
  import Tabs from '../widgets/Tabs.svelte';
  import Meetings from './Meetings.svelte';
  import MethodForm from './MethodForm.svelte';
  import { methodsStateOf, type Tab, TABS } from './methods-state.svelte.ts';

  const ABOUT: Record<Tab, string> = {
    Masking:
      "Compares each method's probability that a flip reaches an endpoint with the exact or the sampled one.",
    Signals: 'Compares each method for signal probabilities with the exact or the sampled ones.',
    'Output errors': 'Shows which endpoints go wrong together when some gates flip.',
    Reliability: 'Lets every gate fail at random, and follows the errors at the outputs from cycle to cycle.',
    Defects: 'Opens and shorts each transistor, and gives the probability that an endpoint is wrong.',
    Reconvergence: "Finds the gates at which a stem's branches meet again.",
  };

  const { project }: { project: Project } = $props();
  const viewState = $derived(
    methodsStateOf(
      designRequest.parse({ ...appState.choices, netlist: project.netlist, source: project.source }),
    ),
  );
  const { selection } = $derived(viewState);
  const outcome = $derived(viewState.outcomes[viewState.tab]);
  /** A tab that has none keeps those of another. */
  const colourings = $derived(
    [outcome, ...Object.values(viewState.outcomes)].find((each) => each?.colourings.length)?.colourings ?? [],
  );
  let colouring = $derived(colourings.at(0));
  const meetings = new Query('meetingsAt', () =>
    viewState.tab === 'Reconvergence' && selection.gate !== undefined
      ? { ...viewState.request, site: selection.gate }
      : undefined,
  );
  /** Another site starts on its nearest stem. */
  let stem = $derived(meetings.result ? 0 : -1);
  const paths = $derived(meetings.result?.stems.at(stem)?.nets);
</script>

{#snippet results()}
  {#if outcome}
    {@const { sheet, gates, warnings } = outcome}
    <div class="pane">
      {#each warnings as warning, i (i)}<p class="warning alert small">{warning}</p>{/each}
      {#key viewState.tab}
        <SheetView
          {sheet}
          hasTablesFirst={!gates}
          onopen={gates && ((row: number) => selection.selectGate(gates[row]))}
        />
      {/key}
    </div>
  {:else}
    <p class="placeholder">{ABOUT[viewState.tab]}</p>
  {/if}
{/snippet}

{#snippet colours()}
  <select aria-label="Colour by" disabled={colourings.length === 0} bind:value={colouring}>
    {#each colourings as each (each.label)}<option value={each}>{each.label}</option>{:else}<option
        value={undefined}
      >
        no colours
      </option>{/each}
  </select>
{/snippet}

{#snippet drawing()}
  <div class="pane">
    <div class="drawing">
      {#key selection}<Schematic {selection} {colouring} {paths} tabs={colours} />{/key}
    </div>
    {#if meetings.result}<Meetings meetings={meetings.result} bind:stem />{/if}
  </div>
{/snippet}

<section class="pane" aria-label="Methods">
  <div class="tabs"><Tabs label="Quantity" names={TABS} bind:value={viewState.tab} /></div>
  <MethodForm {viewState} />
  <div class="drawing">
    <Split
      name="methods"
      panes={[
        [results, 58],
        [drawing, 42],
      ]}
    />
  </div>
  <Approximations statistics={outcome?.statistics} />
</section>

<style>
  .tabs {
    padding: 0 4px;
    border-bottom: 1px solid var(--line);
  }
  .drawing {
    flex: 1;
    min-height: 0;
  }
  .warning {
    padding: 6px 16px 0;
  }
  select {
    margin-left: 6px;
  }
</style>
