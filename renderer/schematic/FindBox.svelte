<!-- This field finds a gate, net or endpoint by a part of its name. -->
<script lang="ts">
  import { call } from '../state/client.ts';
  import { Query } from '../state/query.svelte.ts';
  import type { Selection } from '../state/selection.svelte.ts';

  const { selection }: { selection: Selection } = $props();
  let text = $state('');
  let isUnknown = $state(false);
  const query = new Query('searchDesign', () => (text.trim() ? { ...selection.request, text } : undefined));

  async function go(): Promise<void> {
    if (!text.trim()) return;
    const match = (await call('searchDesign', { ...selection.request, text })).matches.at(0);
    isUnknown = !match;
    if (!match) return;
    text = '';
    await (match.kind === 'endpoint'
      ? selection.selectEndpointDriver(match.name)
      : selection.selectGate(match.gate));
  }

  /** Picking from the list is an input event with no typing in it. */
  function oninput(event: Event): void {
    isUnknown = false;
    if (!(event instanceof InputEvent) || event.inputType === 'insertReplacementText') void go();
  }
</script>

{#if isUnknown}<span class="alert small" role="alert">No such name</span>{/if}
<input
  id="find"
  list="found"
  aria-label="Find a gate, net or endpoint"
  placeholder="Find a gate or net"
  autocomplete="off"
  bind:value={text}
  {oninput}
  onkeydown={(event) => event.key === 'Enter' && go()}
/>
<datalist id="found">
  {#each query.result?.matches ?? [] as { name, kind } (name)}<option value={name}>{kind}</option>{/each}
</datalist>

<style>
  input {
    flex: 0 1 170px;
    height: 24px;
  }
</style>
