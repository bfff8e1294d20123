/** This module lays out a result's statistics as a table. */
import type { Statistic } from '../../api/statistics.ts';
import { percent } from '../wording.ts';
import { type SheetTable, tableOf } from './sheet.ts';

export const statisticsTable = (statistics: Statistic[]): SheetTable =>
  tableOf(
    'Approximations',
    ['What', 'Count', 'Out of', 'Share'],
    1,
    statistics.map(({ about, count, outOf }) => [
      about,
      count.toLocaleString('en'),
      outOf.toLocaleString('en'),
      outOf > 0 ? percent(count / outOf) : '-',
    ]),
  );
