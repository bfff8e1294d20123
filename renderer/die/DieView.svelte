<!-- This view shows the map of the die, or says how to get one if the run has no placement. -->
<script lang="ts">
  import type { Run } from '../state/app-state.svelte.ts';
  import { runCommand } from '../state/commands.ts';
  import DieMap from './DieMap.svelte';

  const { run }: { run: Run } = $props();
</script>

{#if run.result.dieUm}
  <DieMap {run} dieUm={run.result.dieUm} />
{:else}
  <div class="placeholder">
    <p>This run has no placement. Add a DEF file with its LEF, and run again.</p>
    <p><button onclick={() => runCommand('inputs')}>Add a placement…</button></p>
  </div>
{/if}
