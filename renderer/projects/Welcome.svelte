<!-- This view offers to open a netlist, an example or a recent project. -->
<script lang="ts">
  import icon from '../../resources/icons/icon.svg';
  import { activity } from '../state/activity.svelte.ts';
  import { appState } from '../state/app-state.svelte.ts';
  import { runCommand } from '../state/commands.ts';
  import { Query } from '../state/query.svelte.ts';
  import RecentProjects from './RecentProjects.svelte';

  const listed = new Query('listExamples', () => ({}));
</script>

<div class="columns">
  <section>
    <div class="title">
      <img src={icon} alt="" width="52" height="52" />
      <div>
        <h1>SETscope</h1>
        <p class="muted">How often particle strikes corrupt your logic, and the pulses behind it.</p>
      </div>
    </div>
    <p class="open">
      <button class="primary" onclick={() => runCommand('open')}>Open a netlist…</button>
      <span class="muted">
        or drop one here: Verilog, BLIF, .bench, AIGER, Yosys JSON, or an exported project
      </span>
    </p>
    <h2>Or run an example</h2>
    <div class="examples">
      {#each listed.result?.examples ?? [] as { title, about, netlist } (netlist)}
        <button onclick={() => activity.reporting(() => appState.openExample(netlist))}>
          <strong>{title}</strong>
          <span class="muted">{about}</span>
        </button>
      {/each}
    </div>
  </section>
  <RecentProjects />
</div>

<style>
  .columns {
    display: grid;
    grid-template: minmax(0, 400px) / minmax(0, 580px) minmax(0, 400px);
    gap: 32px;
    padding: 0 24px;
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
  .open button {
    flex: none;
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
