<!-- This view lists, imports, exports, renames and deletes cell libraries. -->
<script lang="ts">
  import { activity } from '../state/activity.svelte.ts';
  import { appState } from '../state/app-state.svelte.ts';
  import { call } from '../state/client.ts';
  import { runCommand } from '../state/commands.ts';
  import { dialogs } from '../state/dialogs.svelte.ts';
  import { save } from '../state/files.ts';
  import Menu from '../widgets/Menu.svelte';
  import CornerCells from './CornerCells.svelte';

  let name: string = $derived(appState.libraryName);
  const library = $derived(appState.libraries.find((each) => each.name === name) ?? appState.libraries.at(0));

  /** The open run names its library, so it is opened again. */
  async function catchUp(shown: string): Promise<void> {
    await appState.refresh();
    if (appState.run) await appState.openRun(appState.run.id);
    name = shown;
  }

  async function load(): Promise<void> {
    for (const file of await dialogs.chooseFiles('Open an exported library', false))
      await catchUp((await call('loadLibrary', { file })).name);
  }

  async function exportLibrary(from: string): Promise<void> {
    const { fileName, text } = await call('exportLibrary', { name: from });
    await save(fileName, text);
  }

  function rename(from: string): void {
    const act = async (newName: string): Promise<void> => {
      await call('renameLibrary', { name: from, newName });
      if (!appState.project && appState.choices.library === from) await appState.choose({ library: newName });
      await catchUp(newName);
    };
    dialogs.question = { title: `Rename ${from}`, action: 'Rename', name: from, act };
  }

  async function remove(from: string): Promise<void> {
    await appState.refresh();
    const users = library?.projects ?? [];
    const act = async (): Promise<void> => {
      await call('removeLibrary', { name: from });
      if (appState.choices.library === from && !appState.project)
        await appState.choose({ library: undefined });
      await catchUp(appState.libraryName);
    };
    const text =
      users.length > 0
        ? `These projects use it: ${users.join(', ')}. Their results are kept, but they need another library to run or to show pulses.`
        : 'No project uses it.';
    dialogs.question = { title: `Delete ${from}?`, action: 'Delete', text, act };
  }
</script>

{#if library}
  <div class="pane">
    <div class="bar">
      <select
        aria-label="Library to manage"
        value={library.name}
        onchange={(event) => (name = event.currentTarget.value)}
      >
        {#each appState.libraries as each (each.name)}<option>{each.name}</option>{/each}
      </select>
      <span class="muted about">
        {library.builtIn ? 'Built in' : 'Imported'} · {library.vdd} V ·
        {library.projects.length > 0 ? `used by ${library.projects.join(', ')}` : 'used by no project'}
      </span>
      <Menu
        text="Manage ▾"
        isPlain={false}
        items={[
          ['Export…', () => exportLibrary(library.name)],
          ...(library.builtIn
            ? []
            : ([
                ['Rename…', () => rename(library.name)],
                ['Delete…', () => remove(library.name)],
              ] satisfies [string, () => unknown][])),
        ]}
      />
      <button onclick={() => activity.reporting(load)}>Open exported…</button>
      <button onclick={() => runCommand('importLibrary')}>Import SPICE…</button>
    </div>
    {#key library.name}<CornerCells library={library.name} />{/key}
  </div>
{:else}
  <p class="placeholder">The libraries are listed here once the database can be read.</p>
{/if}

<style>
  select {
    max-width: 240px;
    font-weight: 600;
  }
  .about {
    flex: 1;
    overflow: hidden;
    text-overflow: ellipsis;
  }
</style>
