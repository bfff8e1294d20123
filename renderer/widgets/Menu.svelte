<!-- This button drops a list of actions. What goes wrong in one is shown in the window's banner. -->
<script lang="ts">
  import { DropdownMenu } from 'bits-ui';
  import { activity } from '../state/activity.svelte.ts';

  interface Props {
    text: string;
    label?: string;
    isPlain?: boolean;
    items: [string, () => unknown][];
  }

  const { text, label, isPlain = true, items }: Props = $props();
</script>

<DropdownMenu.Root>
  <DropdownMenu.Trigger class={isPlain ? 'plain' : ''} aria-label={label}>{text}</DropdownMenu.Trigger>
  <DropdownMenu.Portal>
    <DropdownMenu.Content class="menu" align="end" sideOffset={2} preventScroll={false}>
      {#each items as [name, act] (name)}
        <DropdownMenu.Item onSelect={() => void activity.reporting(async () => await act())}>
          {name}
        </DropdownMenu.Item>
      {/each}
    </DropdownMenu.Content>
  </DropdownMenu.Portal>
</DropdownMenu.Root>

<style>
  :global(.menu) {
    z-index: 5;
    min-width: 150px;
    padding: 4px;
    border: 1px solid var(--line);
    border-radius: 6px;
    outline: none;
    background: var(--canvas);
    box-shadow: 0 6px 20px #0003;
  }
  :global(.menu [role='menuitem']) {
    padding: 4px 10px;
    border-radius: 4px;
    outline: none;
    cursor: pointer;
  }
  :global(.menu [data-highlighted]) {
    background: var(--selected);
  }
</style>
