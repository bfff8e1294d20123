<!-- This small plus sign brings more of the circuit into the drawing. -->
<script lang="ts">
  const { x, y, label, onclick }: { x: number; y: number; label: string; onclick: () => void } = $props();
</script>

<g
  transform="translate({x} {y})"
  role="button"
  tabindex="0"
  aria-label={label}
  {onclick}
  onkeydown={(event) => event.key === 'Enter' && onclick()}
>
  <title>{label}</title>
  <circle r="4.5" />
  <path d="M-2.5 0H2.5M0 -2.5V2.5" />
</g>

<style>
  g {
    outline: none;
    stroke: var(--muted);
    cursor: pointer;
  }
  circle {
    fill: var(--canvas);
  }
  g:hover,
  g:focus-visible {
    stroke: var(--accent);
    stroke-width: 1.8;
  }
</style>
