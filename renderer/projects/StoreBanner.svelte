<!-- This banner says why the database cannot be used and what to do about it, or what its recovery kept and lost. -->
<script lang="ts">
  import type { Recovery, StoreFailure } from '../../electron/api/store.ts';
  import { contentsText } from '../../electron/presentation/wording.ts';
  import { activity } from '../state/activity.svelte.ts';
  import { appState } from '../state/app-state.svelte.ts';
  import { call } from '../state/client.ts';

  const failure = $derived(activity.failure?.store);
  let recovery: Recovery | undefined = $state.raw();
  let isRecovering = $state(false);

  const headingOf = ({ cause }: StoreFailure): string => cause[0].toUpperCase() + cause.slice(1);

  async function recover(): Promise<void> {
    isRecovering = true;
    await activity.reporting(async () => {
      recovery = await call('recoverStore', {});
      appState.close();
      await appState.refresh();
    });
    isRecovering = false;
  }
</script>

{#if failure}
  <div class="banner failure" role="alert">
    <div>
      <p class="alert"><strong>{headingOf(failure)}</strong></p>
      <p>
        <span class="name">{failure.file}</span> is left as it was.
        {failure.kind === 'damaged'
          ? 'Recover copies all that is readable into a new database, and keeps this file beside it.'
          : failure.advice}
      </p>
    </div>
    {#if failure.kind === 'damaged'}<button onclick={recover}>Recover</button>{/if}
    <button class="plain" onclick={() => (activity.failure = undefined)}>Dismiss</button>
  </div>
{:else if isRecovering}
  <p class="banner" role="status">Recovering the database…</p>
{:else if recovery}
  <div class="banner" role="note" aria-label="Recovery">
    <div>
      <p><strong>Recovered {contentsText(recovery.contents)}</strong></p>
      {#if recovery.lost.length > 0}<p>Lost: {recovery.lost.join('; ')}.</p>{/if}
      {#if recovery.keptAs}<p>
          The damaged file is kept as <span class="name">{recovery.keptAs}</span>.
        </p>{/if}
    </div>
    <button class="plain" onclick={() => (recovery = undefined)}>Dismiss</button>
  </div>
{/if}

<style>
  .banner {
    display: flex;
    gap: 8px;
    align-items: center;
    padding: 8px 6px 8px 12px;
    border-bottom: 1px solid var(--line);
    background: var(--selected);
  }
  .banner > div {
    display: grid;
    flex: 1;
    gap: 2px;
    overflow-wrap: anywhere;
  }
  .failure {
    background: var(--alert-ground);
  }
</style>
