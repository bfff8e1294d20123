<!-- This list opens and manages the stored projects. -->
<script lang="ts">
  import type { Result } from '../../electron/api/contract.ts';
  import { counted, significant } from '../../electron/presentation/wording.ts';
  import { activity } from '../state/activity.svelte.ts';
  import { appState } from '../state/app-state.svelte.ts';
  import { call } from '../state/client.ts';
  import { exportProject } from '../state/commands.ts';
  import { dialogs, type Question } from '../state/dialogs.svelte.ts';
  import { fileName } from '../state/files.ts';
  import Menu from '../widgets/Menu.svelte';

  type Listed = Result<'listProjects'>['projects'][number];

  function ask(question: Question): void {
    dialogs.question = { ...question, act: (name) => question.act(name).then(() => appState.refresh()) };
  }

  const actionsOf = ({ id: project, name, runCount }: Listed): [string, () => unknown][] => [
    [
      'Rename…',
      () =>
        ask({
          title: `Rename ${name}`,
          action: 'Rename',
          name,
          act: (typed) => call('updateProject', { project, name: typed }),
        }),
    ],
    ['Duplicate', () => call('duplicateProject', { project }).then(() => appState.refresh())],
    ['Export…', () => exportProject(project)],
    [
      'Delete…',
      () =>
        ask({
          title: `Delete ${name}?`,
          action: 'Delete',
          act: () => call('deleteProject', { project }),
          text: `Its ${counted(runCount, 'run')} and its saved views go with it. The netlist file stays.`,
        }),
    ],
  ];
</script>

<section aria-label="Recent projects">
  <h2>Recent projects</h2>
  <ul>
    {#each appState.projects as project (project.id)}
      <li aria-current={project.id === appState.project?.id}>
        <button
          class="plain open"
          title={project.netlist}
          onclick={() => activity.reporting(() => appState.openProject(project.id))}
        >
          <strong>{project.name}</strong>
          <span>{project.fit === undefined ? '' : `${significant(project.fit)} FIT`}</span>
          <span class="muted small">{fileName(project.netlist)} · {counted(project.runCount, 'run')}</span>
          <span class="muted small">
            {new Date(project.openedAt).toLocaleDateString(undefined, { dateStyle: 'medium' })}
          </span>
        </button>
        <Menu text="⋯" label="Actions for {project.name}" items={actionsOf(project)} />
      </li>
    {:else}
      <li class="muted">
        {#if appState.libraries.length === 0 && activity.failure?.store}
          They cannot be listed until the database can be read.
        {:else if appState.libraries.length > 0}
          Each netlist that you open becomes a project here, and keeps its settings and runs.
        {/if}
      </li>
    {/each}
  </ul>
</section>

<style>
  section {
    display: flex;
    flex-direction: column;
    min-height: 0;
    padding-left: 32px;
    border-left: 1px solid var(--line);
  }
  ul {
    margin: 10px 0 0;
    padding: 0;
    overflow-y: auto;
  }
  li {
    display: flex;
    align-items: center;
    border-radius: 6px;
  }
  [aria-current='true'] {
    background: var(--selected);
  }
  .open {
    display: grid;
    flex: 1;
    grid-template-columns: minmax(0, 1fr) auto;
    gap: 0 12px;
    height: auto;
    padding: 6px 10px;
    text-align: right;
  }
  .open > :nth-child(odd) {
    overflow: hidden;
    text-align: left;
    text-overflow: ellipsis;
  }
</style>
