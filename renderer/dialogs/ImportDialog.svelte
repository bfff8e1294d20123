<!-- This dialog previews a cell library's files and imports them. -->
<script lang="ts">
  import { counted } from '../../electron/presentation/wording.ts';
  import { activity } from '../state/activity.svelte.ts';
  import { appState } from '../state/app-state.svelte.ts';
  import { call, messageOf } from '../state/client.ts';
  import { dialogs } from '../state/dialogs.svelte.ts';
  import { fileName } from '../state/files.ts';
  import { Query } from '../state/query.svelte.ts';
  import Dialog from './Dialog.svelte';
  import FileRow from './FileRow.svelte';
  import { pairsIn, wordsIn } from './word-lists.ts';

  const KINDS = [
    { kind: 'cells', label: 'Cells', hint: 'SPICE or CDL subcircuits' },
    { kind: 'models', label: 'Models', hint: 'Transistor model cards, unless the cell files have them' },
    { kind: 'liberty', label: 'Liberty', hint: 'Optional: area, sequential roles, setup and hold' },
  ] as const;

  type Kind = (typeof KINDS)[number]['kind'];

  const TYPING_MS = 250;
  let name = $state('');
  let typedVdd: number | null | undefined = $state();
  const paths: Record<Kind, string[]> = $state({ cells: [], models: [], liberty: [] });
  let process = $state('');
  let deviceMap = $state('');
  const files = $derived({
    cells: [...paths.cells],
    models: [...paths.models],
    liberty: paths.liberty.at(0),
    process: process.trim() || undefined,
    deviceMap: Object.fromEntries(
      wordsIn(deviceMap).flatMap((word) => (/.=./.test(word) ? pairsIn(word) : [])),
    ),
  });
  let error: string | undefined = $state();
  let isBusy = $state(false);
  const preview = new Query('previewLibrary', () => (files.cells.length > 0 ? files : undefined), TYPING_MS);
  const replaced = $derived(appState.libraries.find((library) => library.name === name && !library.builtIn));
  const close = (): void => (dialogs.open = undefined);

  function setPaths(kind: Kind, chosen: string[]): void {
    paths[kind] = chosen;
    name ||= fileName(paths.cells.at(0) ?? '').replace(/\..*/, '');
  }

  async function submit(): Promise<void> {
    isBusy = true;
    try {
      const library = (
        await call('importLibrary', { name, vdd: typedVdd ?? preview.result?.vdd ?? 0, ...files })
      ).name;
      close();
      await activity.reporting(async () => {
        await appState.refresh();
        if (appState.run) await appState.openRun(appState.run.id);
        await appState.choose({ library });
      });
    } catch (failure) {
      error = messageOf(failure);
    }
    isBusy = false;
  }
</script>

<Dialog
  title="Import a cell library"
  action={replaced ? 'Replace' : 'Import'}
  canSubmit={preview.result !== undefined && !isBusy}
  error={error ?? preview.error}
  onsubmit={submit}
  onclose={close}
>
  {#each KINDS as { kind, label, hint } (kind)}
    <FileRow
      {label}
      noun={kind}
      {hint}
      many={kind !== 'liberty'}
      paths={paths[kind]}
      onchange={(chosen: string[]) => setPaths(kind, chosen)}
    />
  {/each}
  <label class="field">Name <input required bind:value={name} /></label>
  <label class="field">
    Supply (V)
    <input
      required={preview.result?.vdd === undefined}
      placeholder={preview.result?.vdd === undefined ? '' : `${preview.result.vdd}, as in Liberty`}
      type="number"
      step="any"
      bind:value={typedVdd}
    />
  </label>
  <label class="field">
    Process <input
      placeholder="a .lib section of the models; by default the typical one"
      bind:value={process}
    />
  </label>
  <label class="field">
    Device map <input
      placeholder="where the cells and the cards differ, such as nch=nmos"
      bind:value={deviceMap}
    />
  </label>
  {#if replaced}
    <p class="alert">
      This replaces the library of that name{replaced.projects.length > 0
        ? `, used by ${replaced.projects.join(', ')}`
        : ''}.
    </p>
  {/if}
  {#if preview.result}
    {@const { cells, skipped, supplies, grounds, devices, processes, warnings } = preview.result}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <section aria-label="Preview" tabindex="0">
      <p><strong>{counted(cells.length, 'cell')}</strong>, {skipped.length} skipped</p>
      {#each warnings as warning, i (i)}<p class="alert small">{warning}</p>{/each}
      <dl>
        {#each Object.entries( { Supplies: supplies, Grounds: grounds, Devices: devices, ...(processes.length > 0 && { Processes: processes }) } ) as [label, names] (label)}
          <dt class="muted">{label}</dt>
          <dd>{names.join(', ')}</dd>
        {/each}
        {#each skipped as { cell, reason }, i (i)}<dt class="name">{cell}</dt>
          <dd class="alert">skipped: {reason}</dd>{/each}
        {#each cells as cell, i (i)}<dt class="name">{cell.name}</dt>
          <dd class="muted">{[cell.kind, ...cell.pins].join(' · ')}</dd>{/each}
      </dl>
    </section>
  {:else if preview.isBusy}
    <p class="muted">Reading the files…</p>
  {/if}
</Dialog>

<style>
  section {
    max-height: 230px;
    padding: 8px 10px;
    overflow-y: auto;
    border: 1px solid var(--line);
    border-radius: 4px;
    background: var(--canvas);
  }
  dl {
    display: grid;
    grid-template-columns: auto 1fr;
    gap: 2px 16px;
    align-items: baseline;
  }
</style>
