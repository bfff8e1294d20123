<!-- This view sends two or three pulses into one cell of the chosen library. -->
<script lang="ts">
  import type { Request } from '../../electron/api/contract.ts';
  import type { ConvergingPulse } from '../../electron/api/convergence.ts';
  import { significant } from '../../electron/presentation/wording.ts';
  import { appState } from '../state/app-state.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import Slider from '../widgets/Slider.svelte';
  import Split from '../widgets/Split.svelte';
  import ConvergencePlots from './ConvergencePlots.svelte';

  const SPICE_AFTER_MS = 400;
  const MAX_OVER_CRITICAL = 6;
  const SKEW_TAUS = 8;

  const library = new Query('showLibrary', () => ({ name: appState.libraryName }), 0);
  const cells = $derived(
    library.result?.cells.filter(({ kind, inputs }) => kind === 'logic' && inputs.length > 1) ?? [],
  );
  let name: string | undefined = $derived((cells.find(({ truth }) => truth === '1110') ?? cells.at(0))?.name);
  const inputs = $derived(cells.find((cell) => cell.name === name)?.inputs ?? []);
  /** What the user has set for this cell; the engine fills in the rest. */
  let given: { cell?: string; state?: number; pulses: Partial<ConvergingPulse>[] } = $derived({
    cell: name,
    pulses: [{}, {}],
  });

  function request(): Request<'converge'> | undefined {
    const { cell, state, pulses } = given;
    if (cell === undefined || !library.result) return undefined;
    return { library: library.result.name, settings: appState.choices.settings, cell, state, pulses };
  }

  const table = new Query('converge', request);
  const spice = new Query(
    'converge',
    () => {
      const asked = request();
      return asked && table.result && !table.isBusy ? { ...asked, engine: 'ngspice' as const } : undefined;
    },
    SPICE_AFTER_MS,
  );
  const reachPs = $derived(
    Math.round(
      SKEW_TAUS * (appState.choices.settings?.tauPs ?? library.result?.defaults.settings.tauPs ?? 0),
    ),
  );
  const stateNames = $derived(
    Array.from({ length: 2 ** inputs.length }, (_, state) =>
      inputs.map((pin, i) => `${pin}=${(state >> i) & 1}`).join(' '),
    ),
  );

  function change(i: number, part: Partial<ConvergingPulse>): void {
    // A pin that another pulse has is swapped with it.
    const pins = table.result?.pulses.map(({ pin }) => pin) ?? [];
    const pulses = given.pulses.map((pulse, at) =>
      at === i
        ? { ...pulse, ...part }
        : part.pin === undefined
          ? pulse
          : { ...pulse, pin: pins[at] === part.pin ? pins[i] : pins[at] },
    );
    given = { ...given, pulses };
  }
</script>

{#snippet controls()}
  <section class="pane side form" aria-label="Pulses">
    <h2>Convergent pulses on {appState.libraryName}</h2>
    <label>
      Cell <select bind:value={name}>
        {#each cells as cell (cell.name)}<option>{cell.name}</option>{/each}
      </select>
    </label>
    {#if table.result}
      <label>
        At rest
        <select
          value={table.result.state}
          onchange={(event) => (given = { ...given, state: event.currentTarget.selectedIndex })}
        >
          {#each stateNames as text, state (state)}<option value={state}>{text}</option>{/each}
        </select>
      </label>
      <label>
        Pulses
        <select
          value={given.pulses.length}
          onchange={(event) =>
            (given = { ...given, pulses: [...given.pulses, {}].slice(0, Number(event.currentTarget.value)) })}
        >
          <option value={2}>2</option>
          <option value={3} disabled={inputs.length < 3}>3</option>
        </select>
      </label>
      {#each table.result.pulses.slice(0, given.pulses.length) as pulse, i (i)}
        {@const { pin, chargeFc, skewPs, criticalFc } = { ...pulse, ...given.pulses[i] }}
        <div class="pulse-controls">
          <label>
            Pulse {i + 1} on
            <select value={pin} onchange={(event) => change(i, { pin: event.currentTarget.value })}>
              {#each inputs as input (input)}<option>{input}</option>{/each}
            </select>
          </label>
          <Slider
            label="Charge"
            name="Charge {i + 1}"
            unit="fC"
            value={chargeFc}
            max={Math.ceil(MAX_OVER_CRITICAL * criticalFc)}
            mark={{ at: criticalFc, text: `critical, ${significant(criticalFc)} fC` }}
            onchange={(value: number) => change(i, { chargeFc: value })}
          />
          {#if i > 0}
            <Slider
              label="Skew"
              name="Skew {i + 1}"
              unit="ps"
              value={skewPs}
              min={-reachPs}
              max={reachPs}
              onchange={(value: number) => change(i, { skewPs: value })}
            />
          {/if}
        </div>
      {/each}
      <p class="muted small">Each pulse comes from a strike on the inverter that drives its pin.</p>
    {/if}
  </section>
{/snippet}

{#snippet plots()}
  {#if table.result}
    <ConvergencePlots convergence={table.result} spice={spice.result} spiceError={spice.error} />
  {:else}
    {@const error = table.error ?? library.error}
    <div class="placeholder">
      <p class:alert={error}>
        {error ??
          (library.result && cells.length === 0
            ? 'This library has no cell with two inputs.'
            : `${table.progress?.stage ?? 'Loading'}…`)}
      </p>
      {#if table.error}<p>
          <button onclick={() => (given = { cell: name, pulses: [{}, {}] })}>Reset the pulses</button>
        </p>{/if}
    </div>
  {/if}
{/snippet}

<Split
  name="lab"
  panes={[
    [controls, 24],
    [plots, 76],
  ]}
/>

<style>
  .form,
  .pulse-controls {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 8px;
    align-content: start;
  }
  .form {
    padding: 12px;
    overflow-y: auto;
  }
  .pulse-controls {
    padding-top: 10px;
    border-top: 1px solid var(--line);
  }
  label {
    display: grid;
    grid-template-columns: 76px minmax(0, 1fr);
    align-items: center;
  }
</style>
