<script lang="ts">
  import icon from '../../resources/icons/icon.svg';
  import { dialogs } from '../state/dialogs.svelte.ts';
  import { workbench } from '../state/workbench.svelte.ts';
</script>

<section>
  <div class="title">
    <img src={icon} alt="" width="52" height="52" />
    <div>
      <h1>SETscope</h1>
      <p class="muted">How often particle strikes corrupt your logic, and the pulses behind it.</p>
    </div>
  </div>
  <p class="open">
    <button class="primary" onclick={() => dialogs.openNetlist()}>Open a netlist…</button>
    <span class="muted">.bench, BLIF or structural Verilog</span>
  </p>
  <h2>Or run an example</h2>
  <div class="examples">
    {#each workbench.examples as { title, about, netlist } (netlist)}
      <button onclick={() => workbench.openExample(netlist)}>
        <strong>{title}</strong>
        <span class="muted">{about}</span>
      </button>
    {/each}
  </div>
</section>

<style>
  section {
    display: grid;
    grid-template-columns: 580px;
    height: 90%;
    place-content: center;
  }
  .title,
  .open {
    display: flex;
    gap: 14px;
    align-items: center;
    margin-bottom: 28px;
  }
  h1 {
    font-size: 22px;
    font-weight: 600;
  }
  .examples {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 10px;
    margin-top: 10px;
  }
  .examples button {
    display: grid;
    gap: 2px;
    align-content: start;
    height: auto;
    padding: 12px 14px;
    border-radius: 6px;
    text-align: left;
    white-space: normal;
  }
</style>
