<!-- This form says what hardening may do, and what it may spend. -->
<script lang="ts">
  import { AREA_FOR_A_TARGET, DEFAULT_HARDENING, move } from '../../electron/api/hardening.ts';
  import { MOVE_HELP } from '../../electron/presentation/sheets/hardening.ts';
  import { wordsIn } from '../dialogs/word-lists.ts';
  import { activity } from '../state/activity.svelte.ts';
  import type { Trial } from './trial.svelte.ts';

  const { trial }: { trial: Trial } = $props();
  const { form } = $derived(trial);

  function numberIn(label: string, text: string, unit = 1): number | undefined {
    const value = Number(text.replace(/%\s*$/, ''));
    if (!Number.isFinite(value)) throw new Error(`${label}: expected a number, found '${text}'.`);
    return text.trim() === '' ? undefined : value * unit;
  }

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    void activity.reporting(async () =>
      trial.search({
        area: numberIn('Area', form.area, 0.01),
        delay: numberIn('Delay', form.delay, 0.01),
        targetFit: numberIn('Target', form.targetFit),
        keep: wordsIn(form.keep),
        moves: [...form.moves],
      }),
    );
  }
</script>

<form class="bar options" aria-label="Budgets" {onsubmit}>
  <label class="text muted small">
    Added area (%)
    <input
      placeholder={String(100 * (form.targetFit ? AREA_FOR_A_TARGET : DEFAULT_HARDENING.area))}
      bind:value={form.area}
    />
  </label>
  <label class="text muted small">Added delay (%)<input placeholder="0" bind:value={form.delay} /></label>
  <label class="text muted small">Target FIT<input placeholder="none" bind:value={form.targetFit} /></label>
  <label class="text wide muted small" title="Instances, cells, modules or outputs; * and ? are wild cards">
    Do not touch<input placeholder="names or patterns" bind:value={form.keep} />
  </label>
  <fieldset aria-label="Moves">
    {#each move.options as name (name)}
      <label title={MOVE_HELP[name]}>
        <input type="checkbox" value={name} bind:group={form.moves} />{name}
      </label>
    {/each}
  </fieldset>
  <button class="primary" disabled={activity.job !== undefined || form.moves.length === 0}>Harden</button>
</form>

<style>
  .text input {
    width: 100px;
  }
  .wide input {
    width: 170px;
  }
  fieldset {
    text-transform: capitalize;
  }
</style>
