<!-- This is a modal form. Escape and Cancel close it; Enter and the main button submit it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    action: string;
    canSubmit?: boolean;
    canCancel?: boolean;
    error?: string;
    onsubmit: () => unknown;
    onclose: () => unknown;
    children: Snippet;
  }

  const {
    title,
    action,
    canSubmit = true,
    canCancel = true,
    error,
    onsubmit,
    onclose,
    children,
  }: Props = $props();

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    onsubmit();
  }
</script>

<dialog aria-label={title} {onclose} {@attach (dialog: HTMLDialogElement) => dialog.showModal()}>
  <form onsubmit={submit}>
    <h1>{title}</h1>
    <div class="content">{@render children()}</div>
    {#if error}<p class="alert" role="alert">{error}</p>{/if}
    <div class="actions">
      {#if canCancel}<button type="button" onclick={onclose}>Cancel</button>{/if}
      <button class="primary" disabled={!canSubmit}>{action}</button>
    </div>
  </form>
</dialog>

<style>
  dialog {
    width: 580px;
    padding: 0;
    border: 1px solid var(--line);
    border-radius: 8px;
    background: var(--panel);
    color: inherit;
    box-shadow: 0 12px 40px #0003;
  }
  dialog::backdrop {
    background: #0005;
  }
  form {
    display: flex;
    flex-direction: column;
    gap: 14px;
    max-height: calc(100vh - 48px);
    padding: 16px 18px;
  }
  h1 {
    font-size: 15px;
    overflow-wrap: anywhere;
  }
  .content {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 10px;
    margin: -2px;
    padding: 2px;
    overflow-y: auto;
    overflow-wrap: anywhere;
  }
  .actions {
    display: flex;
    gap: 8px;
    justify-content: flex-end;
  }
</style>
