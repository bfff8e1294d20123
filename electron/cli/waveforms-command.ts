/** `waveforms` follows one strike from its gate to an endpoint. */
import type { Command } from 'commander';
import { HELP_GROUPS, withDesign } from './options.ts';
import {
  chooseStrike,
  presentStrike,
  type StrikeOptions,
  withStrike,
  withWaveformOutput,
} from './strike-output.ts';

export function addWaveformsCommand(program: Command): void {
  const waveforms = program
    .command('waveforms')
    .helpGroup(HELP_GROUPS.inspection)
    .description(
      'follow one strike on a gate; by default its likeliest error, and with --charge-fc that charge',
    );
  withDesign(withWaveformOutput(withStrike(waveforms))).action(
    async (netlist: string, options: StrikeOptions) => {
      const request = { ...options, netlist };
      await presentStrike(request, await chooseStrike(request));
    },
  );
}
