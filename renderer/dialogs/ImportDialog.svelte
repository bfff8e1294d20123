<script lang="ts">
  import type { Result } from '../../electron/api/contract.ts';
  import { counted } from '../../electron/api/wording.ts';
  import { call, messageOf } from '../state/client.ts';
  import { dialogs, fileName } from '../state/dialogs.svelte.ts';
  import { workbench } from '../state/workbench.svelte.ts';
  import Dialog from './Dialog.svelte';

  const KINDS = [
    { kind: 'cells', label: 'Cells', hint: 'SPICE or CDL subcircuits' },
    { kind: 'models', label: 'Models', hint: 'Transistor model cards, unless the cell files have them' },
  ] as const;

  let name = $state('');
  let vdd: number | undefined = $state();
  const files: Record<'cells' | 'models', string[]> = $state({ cells: [], models: [] });
  let imported: Result<'importLibrary'> | undefined = $state.raw();
  let error: string | undefined = $state();
  let isBusy = $state(false);

  async function choose(kind: 'cells' | 'models'): Promise<void> {
    const paths = await dialogs.chooseFiles(`Choose the ${kind}`, true);
    if (paths.length > 0) files[kind] = paths;
    name ||= fileName(files.cells.at(0) ?? '').replace(/\..*/, '');
  }

  async function submit(): Promise<void> {
    isBusy = true;
    try {
      imported = await call('importLibrary', { name, vdd: vdd ?? 0, ...files });
      await workbench.start();
      await workbench.chooseLibrary(name);
    } catch (failure) {
      error = messageOf(failure);
    }
    isBusy = false;
  }

  const close = (): void => (dialogs.open = undefined);
</script>

{#if imported}
  <Dialog
    title="Imported {counted(imported.cells, 'cell')} as {imported.name}"
    action="Done"
    onsubmit={close}
    onclose={close}
  >
    {#each imported.warnings as warning, i (i)}<p class="alert">{warning}</p>{/each}
    <p>
      {imported.skipped.length === 0
        ? 'No cell was skipped.'
        : `Skipped ${counted(imported.skipped.length, 'cell')}:`}
    </p>
    <dl>
      {#each imported.skipped as { cell, reason }, i (i)}
        <dt class="name">{cell}</dt>
        <dd class="muted">{reason}</dd>
      {/each}
    </dl>
  </Dialog>
{:else}
  <Dialog
    title="Import a cell library"
    action={workbench.libraries.some((library) => library.name === name) ? 'Replace' : 'Import'}
    canSubmit={files.cells.length > 0 && !isBusy}
    {error}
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
  </Dialog>
{/if}

<style>
  .row {
    display: grid;
    grid-template-columns: 80px 140px 1fr;
    gap: 10px;
    align-items: center;
  }
  dl {
    display: grid;
    grid-template-columns: auto 1fr;
    gap: 2px 16px;
    align-items: baseline;
  }
</style>
