<!-- This view shows the navigator, the circuit, its waveforms and the inspector, which share one selection. -->
<script lang="ts">
  import TransistorView from '../cell/TransistorView.svelte';
  import Inspector from '../inspector/Inspector.svelte';
  import LatchWindowView from '../latch-window/LatchWindowView.svelte';
  import Navigator from '../navigator/Navigator.svelte';
  import Schematic from '../schematic/Schematic.svelte';
  import type { Run } from '../state/app-state.svelte.ts';
  import Waveforms from '../waveforms/Waveforms.svelte';
  import Split from '../widgets/Split.svelte';
  import Tabs from '../widgets/Tabs.svelte';

  const { run }: { run: Run } = $props();
  const { result, selection } = $derived(run);
  let above: 'Cone' | 'Transistors' = $state('Cone');
  let below: 'Waveforms' | 'Latch window' = $state('Waveforms');
</script>

{#snippet upperTabs()}<Tabs label="Drawing" names={['Cone', 'Transistors']} bind:value={above} />{/snippet}
{#snippet lowerTabs()}<Tabs label="Plot" names={['Waveforms', 'Latch window']} bind:value={below} />{/snippet}

{#snippet drawing()}
  {#if above === 'Cone'}
    {#key selection}<Schematic {result} {selection} tabs={upperTabs} />{/key}
  {:else}
    <TransistorView library={result.library} {selection} tabs={upperTabs} />
  {/if}
{/snippet}

{#snippet plot()}
  {#if below === 'Waveforms'}<Waveforms {selection} tabs={lowerTabs} />{:else}<LatchWindowView
      {selection}
      tabs={lowerTabs}
    />{/if}
{/snippet}

{#snippet left()}<Navigator {result} {selection} />{/snippet}
{#snippet middle()}<Split
    name="circuit rows"
    direction="vertical"
    panes={[
      [drawing, 44],
      [plot, 56],
    ]}
  />{/snippet}
{#snippet right()}<Inspector {result} {selection} />{/snippet}

<Split
  name="circuit columns"
  panes={[
    [left, 22],
    [middle, 56],
    [right, 22],
  ]}
/>
