<!-- This dialog lets a browser choose among the server's files. -->
<script lang="ts" module>
  let lastFolder: string | undefined;
</script>

<script lang="ts">
  import type { Result } from '../../electron/api/contract.ts';
  import { call, messageOf } from '../state/client.ts';
  import type { FileQuestion } from '../state/dialogs.svelte.ts';
  import Dialog from './Dialog.svelte';

  const { question }: { question: FileQuestion } = $props();
  let folder: Result<'listFolder'> | undefined = $state.raw();
  let typed = $state('');
  let chosen: string[] = $state.raw([]);
  let error: string | undefined = $state();

  function show(listed: Result<'listFolder'>): void {
    folder = listed;
    lastFolder = listed.path;
    error = undefined;
  }

  async function enter(path: string | undefined): Promise<void> {
    try {
      show(await call('listFolder', { path }));
    } catch (failure) {
      error = messageOf(failure);
    }
  }

  function toggle(path: string): void {
    typed = '';
    if (!question.many) chosen = [path];
    else chosen = chosen.includes(path) ? chosen.filter((other) => other !== path) : [...chosen, path];
  }

  /** A typed path is entered if it is a folder, and else taken as the file. */
  async function submit(): Promise<void> {
    if (!typed) return question.answer(chosen);
    const path = /^([\\/]|\w:)/.test(typed) || !folder ? typed : `${folder.path}/${typed}`;
    try {
      show(await call('listFolder', { path }));
      typed = '';
    } catch {
      question.answer([path]);
    }
  }

  void enter(lastFolder);
</script>

<Dialog
  title={question.title}
  action="Open"
  canSubmit={typed !== '' || chosen.length > 0}
  {error}
  onsubmit={submit}
  onclose={() => question.answer([])}
>
  <input
    aria-label="Path"
    placeholder="Type the path of a file or folder, or choose below"
    bind:value={typed}
  />
  <p class="name muted">{folder?.path}</p>
  <div class="entries">
    {#if folder && folder.parent !== folder.path}
      <button type="button" class="plain" onclick={() => enter(folder?.parent)}>../</button>
    {/if}
    {#each folder?.entries ?? [] as { name, path, isFolder } (path)}
      {#if isFolder}
        <button type="button" class="plain" onclick={() => enter(path)}><strong>{name}/</strong></button>
      {:else}
        <button
          type="button"
          class="plain"
          aria-pressed={chosen.includes(path)}
          onclick={() => toggle(path)}
          ondblclick={() => question.answer([...chosen.filter((other) => other !== path), path])}
        >
          {name}
        </button>
      {/if}
    {/each}
  </div>
</Dialog>

<style>
  .entries {
    display: grid;
    align-content: start;
    height: 320px;
    overflow-y: auto;
    border: 1px solid var(--line);
    border-radius: 4px;
    background: var(--canvas);
  }
  button {
    border-radius: 0;
    text-align: left;
  }
  .entries button.plain[aria-pressed='true'] {
    background: var(--selected);
  }
</style>
