<script lang="ts">
  import { counted } from '../../electron/api/wording.ts';
  import { activity } from '../state/activity.svelte.ts';
  import { call, messageOf } from '../state/client.ts';
  import { dialogs } from '../state/dialogs.svelte.ts';
  import { fileName } from '../state/files.ts';
  import { Query } from '../state/query.svelte.ts';
  import { workbench } from '../state/workbench.svelte.ts';
  import Dialog from './Dialog.svelte';

  const KINDS = [
    { kind: 'cells', label: 'Cells', hint: 'SPICE or CDL subcircuits' },
    { kind: 'models', label: 'Models', hint: 'Transistor model cards, unless the cell files have them' },
  ] as const;

  let name = $state('');
  let vdd: number | undefined = $state();
  const files: Record<'cells' | 'models', string[]> = $state({ cells: [], models: [] });
  let error: string | undefined = $state();
  let isBusy = $state(false);
  const preview = new Query('previewLibrary', () => (files.cells.length > 0 ? files : undefined), 0);
  const replaced = $derived(workbench.libraries.find((library) => library.name === name && !library.builtIn));
  const close = (): void => (dialogs.open = undefined);

  async function choose(kind: 'cells' | 'models'): Promise<void> {
    const paths = await dialogs.chooseFiles(`Choose the ${kind}`, true);
    if (paths.length > 0) files[kind] = paths;
    name ||= fileName(files.cells.at(0) ?? '').replace(/\..*/, '');
  }

  async function submit(): Promise<void> {
    isBusy = true;
    try {
      const library = (await call('importLibrary', { name, vdd: vdd ?? 0, ...files })).name;
      close();
      await activity.reporting(async () => {
        await workbench.refresh();
        if (workbench.run) await workbench.openRun(workbench.run.id);
        await workbench.choose({ library });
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
    <div class="row">
      <span>{label}</span>
      <button type="button" aria-label="Choose {kind}" onclick={() => choose(kind)}>Choose…</button>
      <span class="muted">{files[kind].map(fileName).join(', ') || hint}</span>
    </div>
  {/each}
  <label class="row">Name <input required bind:value={name} /></label>
  <label class="row">Supply (V) <input required type="number" step="any" bind:value={vdd} /></label>
  {#if replaced}
    <p class="alert">
      This replaces the library of that name{replaced.projects.length > 0
        ? `, used by ${replaced.projects.join(', ')}`
        : ''}.
    </p>
  {/if}
  {#if preview.result}
    {@const { cells, skipped, supplies, grounds, devices } = preview.result}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <section aria-label="Preview" tabindex="0">
      <p><strong>{counted(cells.length, 'cell')}</strong>, {skipped.length} skipped</p>
      <dl>
        {#each Object.entries( { Supplies: supplies, Grounds: grounds, Devices: devices } ) as [label, names] (label)}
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
  .row {
    display: grid;
    grid-template-columns: 80px 140px 1fr;
    gap: 10px;
    align-items: center;
  }
  section {
    max-height: 260px;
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
