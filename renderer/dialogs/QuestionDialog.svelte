<!-- This dialog asks for a confirmation or a name. -->
<script lang="ts">
  import { messageOf } from '../state/client.ts';
  import { dialogs, type Question } from '../state/dialogs.svelte.ts';
  import Dialog from './Dialog.svelte';

  const { question }: { question: Question } = $props();
  let name: string = $derived(question.name ?? '');
  let error: string | undefined = $state();
  const close = (): void => (dialogs.question = undefined);

  async function submit(): Promise<void> {
    try {
      await question.act(name.trim());
      close();
    } catch (failure) {
      error = messageOf(failure);
    }
  }
</script>

<Dialog title={question.title} action={question.action} {error} onsubmit={submit} onclose={close}>
  {#if question.name !== undefined}<input
      aria-label="Name"
      required
      maxlength="100"
      bind:value={name}
      onfocus={(event) => event.currentTarget.select()}
    />{/if}
  {#if question.text}<p>{question.text}</p>{/if}
</Dialog>
