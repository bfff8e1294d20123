<!-- This row shows a sheet's headline figures. -->
<script lang="ts">
  import type { Sheet } from '../../electron/presentation/sheets/sheet.ts';

  const { figures }: { figures: Sheet['figures'] } = $props();
</script>

{#if figures.length > 0}
  <div class="figures">
    {#each figures as { label, value, unit } (label)}
      <div>
        <h2>{label}</h2>
        <p class="figure"><output aria-label={label}>{value}</output> <span>{unit}</span></p>
      </div>
    {/each}
  </div>
{/if}

<style>
  .figures {
    display: flex;
    gap: 40px;
  }
</style>
