<!-- This dialog chooses the files of a design's flow, and its workload. -->
<script lang="ts">
  import { type DesignInputs, FLOW_FILE_KINDS, type FlowFiles } from '../../electron/api/analysis.ts';
  import { FLOW_FILES } from '../../electron/presentation/wording.ts';
  import { activity } from '../state/activity.svelte.ts';
  import { appState } from '../state/app-state.svelte.ts';
  import { messageOf } from '../state/client.ts';
  import { dialogs } from '../state/dialogs.svelte.ts';
  import Dialog from './Dialog.svelte';
  import FileRow from './FileRow.svelte';
  import { pairsIn, wordsIn } from './word-lists.ts';

  type Kind = keyof FlowFiles;

  const { choices } = appState;
  const isMany = (kind: Kind): boolean => kind === 'verilog' || kind === 'lef';
  const files = $state(
    Object.fromEntries(FLOW_FILE_KINDS.map((kind) => [kind, [choices[kind] ?? []].flat()])),
  );
  let scope = $state(choices.scope ?? '');
  let states = $state(choices.states ?? 'reset');
  let probabilities = $state(
    Object.entries(choices.probabilities ?? {})
      .map((pair) => pair.join('='))
      .join(' '),
  );
  let blackBoxes = $state(choices.blackBoxes?.join(' ') ?? '');
  let error: string | undefined = $state();
  let isBusy = $state(false);
  const close = (): void => (dialogs.open = undefined);

  function setFiles(kind: Kind, paths: string[]): void {
    if (paths.length > 0 && (kind === 'vcd' || kind === 'saif')) files.vcd = files.saif = [];
    files[kind] = paths;
  }

  function drafted(): DesignInputs {
    const parsed = pairsIn(probabilities).map(([name, text]) => {
      if (!(Number(text) >= 0 && Number(text) <= 1))
        throw new Error(`The probability of ${name} must be a number from 0 to 1.`);
      return [name, Number(text)] as const;
    });
    const paths = FLOW_FILE_KINDS.map(
      (kind) =>
        [kind, isMany(kind) && files[kind].length > 0 ? [...files[kind]] : files[kind].at(0)] as const,
    );
    return {
      ...Object.fromEntries(paths),
      scope: scope.trim() || undefined,
      states: states === 'reset' ? undefined : states,
      probabilities: parsed.length > 0 ? Object.fromEntries(parsed) : undefined,
      blackBoxes: blackBoxes.trim() ? wordsIn(blackBoxes) : undefined,
    };
  }

  async function submit(): Promise<void> {
    isBusy = true;
    try {
      await appState.chooseInputs(drafted());
      activity.failure = undefined;
      close();
    } catch (failure) {
      error = messageOf(failure);
    }
    isBusy = false;
  }
</script>

{#snippet row(kind: Kind)}
  {@const { label, help } = FLOW_FILES[kind]}
  <FileRow
    {label}
    hint={help}
    many={isMany(kind)}
    paths={files[kind]}
    onchange={(paths: string[]) => setFiles(kind, paths)}
  />
{/snippet}

<Dialog
  title="Inputs"
  action={isBusy ? 'Reading…' : 'Apply'}
  canSubmit={!isBusy}
  {error}
  onsubmit={submit}
  onclose={close}
>
  <h2>Design</h2>
  {@render row('verilog')}
  <label class="field">
    Black boxes <input placeholder="cells to leave out, such as sram_*" bind:value={blackBoxes} />
  </label>
  <h2>Constraints and layout</h2>
  {#each ['sdc', 'def', 'lef', 'spef'] as const as kind (kind)}{@render row(kind)}{/each}
  <h2>Workload</h2>
  {@render row('vcd')}
  {@render row('saif')}
  <label class="field">
    Scope <input placeholder="the one in the dump that fits best" bind:value={scope} />
  </label>
  <label class="field">
    Probabilities of 1 <input
      placeholder="such as scan_en=0 data*=0.1; 0 and 1 hold a signal"
      bind:value={probabilities}
    />
  </label>
  <label class="field">
    Flip-flops
    <select bind:value={states}>
      <option value="reset">simulated from reset, unless given above</option>
      <option value="uniform">uniform, unless given above</option>
    </select>
  </label>
</Dialog>

<style>
  h2:not(:first-child) {
    margin-top: 8px;
  }
</style>
