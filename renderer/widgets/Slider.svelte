<!-- This slider has a field for an exact value, and may have a marked point on its scale. -->
<script lang="ts">
  interface Props {
    label: string;
    /** For a screen reader, where several share a label. */
    name?: string;
    unit: string;
    value: number;
    min?: number;
    max: number;
    mark?: { at: number; text: string };
    onchange: (value: number) => unknown;
  }

  const { label, name = label, unit, value, min = 0, max, mark, onchange }: Props = $props();

  function report({ currentTarget: { valueAsNumber } }: { currentTarget: HTMLInputElement }): void {
    if (Number.isFinite(valueAsNumber)) onchange(valueAsNumber);
  }
</script>

<div>
  <p>
    <span class="muted">{label}</span>
    <span class="spacer"></span>
    <input
      type="number"
      step="any"
      aria-label="{name} in {unit}"
      value={Number(value.toFixed(1))}
      onchange={report}
    />
    <span class="muted">{unit}</span>
  </p>
  <input type="range" aria-label={name} {min} {max} step="0.1" {value} oninput={report} />
  {#if mark}
    {@const at = Math.min(1, (mark.at - min) / (max - min))}
    <p class="mark muted small" class:late={at > 0.5} style:--at={at}><b>▲</b><span>{mark.text}</span></p>
  {/if}
</div>

<style>
  p {
    display: flex;
    gap: 5px;
    align-items: center;
  }
  p input[type='number'] {
    width: 66px;
    height: 22px;
    padding: 0 5px;
    text-align: right;
  }
  input::-webkit-inner-spin-button {
    display: none;
  }
  [type='range'] {
    display: block;
    width: 100%;
    margin: 4px 0 0;
  }
  /* The thumb's centre travels 16px less than the track's length. */
  .mark {
    margin-left: calc(var(--at) * (100% - 16px) + 3px);
    white-space: nowrap;
  }
  .late {
    flex-direction: row-reverse;
    margin: 0 calc((1 - var(--at)) * (100% - 16px) + 3px) 0 0;
  }
</style>
