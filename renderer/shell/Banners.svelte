<!-- These banners show the last failure, with its line of source, and what has changed under the open project. -->
<script lang="ts">
  import { FILE_STATES } from '../../electron/presentation/wording.ts';
  import StoreBanner from '../projects/StoreBanner.svelte';
  import { activity } from '../state/activity.svelte.ts';
  import { appState } from '../state/app-state.svelte.ts';

  const { failure } = $derived(activity);
  const { project, run } = $derived(appState);
</script>

<StoreBanner />
{#if failure && !failure.store}
  <div class="banner alert failure" role="alert">
    <div>
      <p>{failure.message}</p>
      {#if failure.excerpt}<p class="excerpt name">
          <span class="muted">{failure.excerpt.line} │</span>
          {failure.excerpt.text}
        </p>{/if}
    </div>
    <button class="plain" onclick={() => (activity.failure = undefined)}>Dismiss</button>
  </div>
{/if}
{#if project?.file === 'changed' || project?.file === 'missing'}
  <p class="banner" role="note">{FILE_STATES[project.file]}</p>
{/if}
{#if run?.libraryChanged}
  <p class="banner" role="note">
    Library {run.result.library} has been replaced or deleted since this run, so its pulses may not match its figures.
  </p>
{/if}

<style>
  .banner {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    gap: 12px;
    align-items: center;
    padding: 5px 6px 5px 12px;
    border-bottom: 1px solid var(--line);
    background: var(--selected);
  }
  .failure {
    background: var(--alert-ground);
  }
  .excerpt {
    margin-top: 3px;
    color: var(--text);
  }
</style>
