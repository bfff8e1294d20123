<!-- This view adds studies to a run: its worst pairs, its flip-flops over many cycles, and other environments. -->
<script lang="ts">
  import { DEFAULT_ENVIRONMENT, DEFAULT_STUDY } from '../../electron/api/studies.ts';
  import { flipFlopText, modulesTable } from '../../electron/presentation/overview.ts';
  import type { Sheet } from '../../electron/presentation/sheets/sheet.ts';
  import { cremeTable, studySheets } from '../../electron/presentation/sheets/studies.ts';
  import { wordsIn } from '../dialogs/word-lists.ts';
  import { activity } from '../state/activity.svelte.ts';
  import { appState, type Run } from '../state/app-state.svelte.ts';
  import { save } from '../state/files.ts';
  import Tabs from '../widgets/Tabs.svelte';
  import SheetView from './SheetView.svelte';

  const STUDIES = {
    'Flip-flops': {
      key: 'flipFlops',
      about: "Follows each flip-flop's upsets to the outputs over many cycles.",
      fields: { cycles: 'Cycles', within: 'Within ±' },
    },
    'Multiple events': {
      key: 'pairs',
      about: 'Ranks the neighbours that do most harm when one particle strikes both.',
      fields: { count: 'Pairs to simulate' },
    },
    'Four-valued': {
      key: 'mepp',
      about: 'Compares the rules of the method mepp with fault injection, for neighbours that flip together.',
      fields: { widthPs: 'Pulse width (ps)', sample: 'Most pairs' },
    },
    Environments: {
      key: 'environments',
      about:
        'Gives the rate at altitude, in flight and under alpha particles, and the cross-section for heavy ions.',
      fields: {
        altitudeM: 'Altitude (m)',
        rigidityGv: 'Rigidity (GV)',
        referencePerCm2H: 'Ground (n/cm²/h)',
        avionicsPerCm2H: 'In flight (n/cm²/h)',
        alphasPerCm2H: 'Alphas (/cm²/h)',
        alphaFcPerUm: 'Alpha (fC/µm)',
        depthUm: 'Depth (µm)',
        lets: 'LETs',
      },
    },
  } as const;
  const DEFAULTS: Record<string, number | number[]> = { ...DEFAULT_STUDY, ...DEFAULT_ENVIRONMENT };

  const { run }: { run: Run } = $props();
  const { result, selection } = $derived(run);
  let tab = $state<keyof typeof STUDIES | 'Modules'>('Modules');
  const study = $derived(tab === 'Modules' ? undefined : STUDIES[tab]);
  const typed: Record<string, string> = $state({});
  const used: typeof DEFAULTS = $derived({
    ...DEFAULTS,
    ...result.studies?.environments?.options,
    ...(result.studies?.mepp && { widthPs: result.studies.mepp.widthPs }),
    ...(result.studies?.flipFlops && {
      cycles: result.studies.flipFlops.cycles,
      within: result.studies.flipFlops.precision,
    }),
  });
  const sheet: Sheet | undefined = $derived(
    study
      ? studySheets({ [study.key]: result.studies?.[study.key] }).at(0)
      : {
          title: 'Safety',
          figures: [],
          plots: [],
          tables: [modulesTable(result)],
          note: `${flipFlopText(result)} Raw FIT counts the strikes that flip a gate's output or a flip-flop. The table can feed a safety analysis, and certifies no level.`,
        },
  );

  function compute(event: SubmitEvent): void {
    event.preventDefault();
    if (!study) return;
    const options = Object.keys(study.fields).map((name) => {
      const numbers = wordsIn(typed[name] || '').map(Number);
      return [
        name,
        numbers.length === 0 ? used[name] : Array.isArray(used[name]) ? numbers : numbers[0],
      ] as const;
    });
    void activity.reporting(() => appState.study({ [study.key]: Object.fromEntries(options) }));
  }

  function openPair(row: number): void {
    const { gates = [], event } = result.studies?.pairs?.pairs[row] ?? {};
    const gate = event?.strikes[0].instance ?? gates[0];
    void selection.selectGate(gate, { name: '', gate, event });
    activity.view = 'circuit';
  }
</script>

<section class="pane" aria-label="Studies">
  <div class="tabs">
    <Tabs
      label="Study"
      names={['Modules', 'Flip-flops', 'Multiple events', 'Four-valued', 'Environments']}
      bind:value={tab}
    />
  </div>
  {#if study}
    <form class="bar" onsubmit={compute}>
      {#each Object.entries(study.fields) as [name, label] (name)}
        <label class="muted small">
          {label}<input
            class:wide={name === 'lets'}
            placeholder={[used[name]].flat().join(' ')}
            bind:value={typed[name]}
          />
        </label>
      {/each}
      <button class="primary" disabled={activity.job !== undefined}>Compute</button>
      {#if study.key === 'environments' && result.studies?.environments}
        {@const { environments } = result.studies}
        <button type="button" onclick={() => save('creme96.txt', cremeTable(environments))}>
          CREME96 table
        </button>
      {/if}
    </form>
  {/if}
  {#if sheet}
    {#key tab}<SheetView {sheet} onopen={study?.key === 'pairs' ? openPair : undefined} />{/key}
  {:else}
    <p class="placeholder">{study?.about} The result is kept with the run, and is in its reports.</p>
  {/if}
</section>

<style>
  .tabs {
    padding: 0 4px;
    border-bottom: 1px solid var(--line);
  }
  form {
    flex-wrap: wrap;
    align-items: end;
    padding-inline: 16px;
  }
  label {
    display: grid;
    gap: 2px;
  }
  input {
    width: 100%;
    min-width: 84px;
    max-width: 112px;
    color: var(--text);
  }
  .wide {
    max-width: 170px;
  }
</style>
