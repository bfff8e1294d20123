<!-- The hardening panes start their work as soon as they show, so for a large design this view asks first. -->
<script lang="ts" module>
  /** The answer outlives the view. */
  const confirmed: { project?: number } = $state({});
</script>

<script lang="ts">
  import type { Project } from '../../electron/api/projects.ts';
  import { counted } from '../../electron/presentation/wording.ts';
  import type { Run } from '../state/app-state.svelte.ts';
  import HardeningPanes from './HardeningPanes.svelte';

  const { project, run }: { project: Project; run: Run } = $props();
  const MAX_GATES_UNCONFIRMED = 100_000;
</script>

{#if run.result.gates.length > MAX_GATES_UNCONFIRMED && confirmed.project !== project.id}
  <div class="placeholder">
    <p>
      Preparing {counted(run.result.gates.length, 'gate')} for hardening can take minutes, and the other views wait
      for it.
    </p>
    <p><button onclick={() => (confirmed.project = project.id)}>Prepare it</button></p>
  </div>
{:else}
  {#key run.id}<HardeningPanes {run} />{/key}
{/if}
