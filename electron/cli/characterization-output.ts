/** This module prints the measured and the skipped cells as tables. */
import type { Result } from '../api/contract.ts';
import { significant } from '../presentation/wording.ts';
import { table } from './table.ts';

export const describeCharacterization = (result: Result<'characterize'>): string[] => [
  ...result.cells.flatMap(describeMeasured),
  ...describeSkipped(result),
];

export const describeSkipped = ({ skipped }: Pick<Result<'showLibrary'>, 'skipped'>): string[] =>
  skipped.length === 0
    ? []
    : ['', ...table('ll', [['Skipped', 'Because'], ...skipped.map(({ cell, reason }) => [cell, reason])])];

function describeMeasured({ name, loadFf, pins, sites }: Result<'characterize'>['cells'][number]): string[] {
  const pinRows = pins.map((pin) => [pin.name, significant(pin.capacitanceFf), significant(pin.delayPs)]);
  const siteRows = sites.map(({ state, node, junction, areaUm2, criticalFc, family }) => [
    state,
    node,
    junction,
    ...[areaUm2, criticalFc, family?.a, family?.d0, family?.d1].map((value) =>
      typeof value === 'number' ? significant(value) : '-',
    ),
  ]);
  return [
    `${name} driving ${significant(loadFf)} fF`,
    ...table('lrr', [['Pin', 'fF', 'Delay ps'], ...pinRows]),
    ...table('lllrrrrr', [['State', 'Node', 'Type', 'um2', 'Qcrit fC', 'a', 'd0', 'd1'], ...siteRows]),
    '',
  ];
}
