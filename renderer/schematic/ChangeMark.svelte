<!-- This mark stands on a part that hardening has changed. -->
<script lang="ts">
  import type { Change } from '../../electron/api/changes.ts';
  import { changeTexts } from '../../electron/presentation/sheets/hardening.ts';

  const { change, x, y }: { change: Change; x: number; y: number } = $props();
  const [move, from, to] = $derived(changeTexts(change));
</script>

<path class="change" transform="translate({x} {y})" d="M0 -5L5 0L0 5L-5 0Z">
  <title>Changed ({move}): {from && `${from} to `}{to}</title>
</path>

<style>
  path {
    fill: var(--spice);
    stroke: var(--canvas);
  }
</style>
