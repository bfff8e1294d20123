<!-- This dialog edits the physical settings, and shows where each default comes from. -->
<script lang="ts">
  import type { Result } from '../../electron/api/contract.ts';
  import { DEFAULT_NODE_BUDGETS } from '../../electron/api/defaults.ts';
  import type { Settings } from '../../electron/api/settings.ts';
  import { SETTING_CHOICES, SETTING_LABELS, SETTING_NAMES } from '../../electron/presentation/wording.ts';
  import { activity } from '../state/activity.svelte.ts';
  import { appState } from '../state/app-state.svelte.ts';
  import { call, messageOf } from '../state/client.ts';
  import { dialogs } from '../state/dialogs.svelte.ts';
  import Dialog from './Dialog.svelte';

  const PRESET = { captureRule: 'cover', strikeShape: 'default' } as const;
  /** An emptied number field gives null. */
  const draft: { [Name in keyof Settings]?: Settings[Name] | null } = $state({
    ...PRESET,
    ...appState.choices.settings,
  });
  const fromFiles = appState.info?.settings ?? {};
  let top = $state(appState.choices.top ?? '');
  let seed: number | null | undefined = $state(appState.choices.seed);
  let nodeBudget: number | null | undefined = $state(appState.choices.nodeBudget);
  let prune: number | null | undefined = $state(appState.choices.prune);
  let defaults: Result<'showLibrary'>['defaults'] | undefined = $state.raw();
  let error: string | undefined = $state();

  call('showLibrary', { name: appState.libraryName }).then(
    (library) => (defaults = library.defaults),
    (failure: unknown) => (error = messageOf(failure)),
  );

  const isMeasured = (name: keyof Settings): boolean =>
    (name === 'setupPs' || name === 'holdPs') &&
    (appState.info?.flipFlops ?? 0) > 0 &&
    !defaults?.sources[name].startsWith('Liberty');

  function sourceOf(name: keyof Settings): string | undefined {
    if (typeof draft[name] === 'number') return 'yours';
    if (isMeasured(name)) return "the design's flip-flop";
    return fromFiles[name] === undefined ? defaults?.sources[name] : 'SDC';
  }

  const close = (): void => (dialogs.open = undefined);

  async function submit(): Promise<void> {
    const isStated = ([name, value]: [string, unknown]): boolean =>
      value !== null &&
      value !== undefined &&
      !(name in PRESET && Object.values<unknown>(PRESET).includes(value));
    const settings = Object.fromEntries(Object.entries(draft).filter(isStated)) as Partial<Settings>;
    try {
      await call('showLibrary', { name: appState.libraryName, settings });
    } catch (failure) {
      error = messageOf(failure);
      return;
    }
    close();
    await activity.reporting(() =>
      appState.choose({
        settings,
        top: top.trim() || undefined,
        seed: seed ?? undefined,
        nodeBudget: nodeBudget ?? undefined,
        prune: prune ?? undefined,
      }),
    );
  }
</script>

<Dialog title="Settings" action="Apply" {error} onsubmit={submit} onclose={close}>
  <p class="muted">
    An empty field takes the default of {appState.libraryName}; its source is at the right.
  </p>
  <div>
    {#each SETTING_NAMES as name (name)}
      {@const { label, unit, help } = SETTING_LABELS[name]}
      <label title={help}>
        <span>{label}</span>
        {#if SETTING_CHOICES[name]}
          <select bind:value={draft[name]}>
            {#each Object.entries(SETTING_CHOICES[name]) as [value, text] (value)}<option {value}>
                {text}
              </option>{/each}
          </select>
        {:else}
          <input
            type="number"
            step="any"
            placeholder={isMeasured(name)
              ? 'measured'
              : String(fromFiles[name] ?? defaults?.settings[name] ?? 'spectrum')}
            bind:value={draft[name]}
          />
          <span class="muted">{unit}</span>
          <span class="muted small">
            {sourceOf(name)}
          </span>
        {/if}
      </label>
    {/each}
    <label><span>Top module</span><input placeholder="found by itself" bind:value={top} /></label>
    <label><span>Seed</span><input type="number" min="0" placeholder="1" bind:value={seed} /></label>
    {#if appState.choices.method === 'bdd'}
      {@const budget = DEFAULT_NODE_BUDGETS[appState.choices.partitions ? 'given' : 'adaptive']}
      <label title="The most BDD nodes for each thread">
        <span>Node budget</span><input
          type="number"
          min="1000"
          max={2 ** 27}
          placeholder={String(budget)}
          bind:value={nodeBudget}
        />
      </label>
      <label title="At a cut, pulses with less of a gate's rate than this are pooled">
        <span>Pruning threshold</span><input
          type="number"
          min="0"
          max="1"
          step="any"
          placeholder="by the circuit's size"
          bind:value={prune}
        />
      </label>
    {/if}
  </div>
</Dialog>

<style>
  label {
    display: grid;
    grid-template-columns: 120px 170px 50px 1fr;
    gap: 8px;
    align-items: center;
    margin-bottom: 4px;
  }
</style>
