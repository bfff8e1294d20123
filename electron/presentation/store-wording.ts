/** What the command line and the window say about the database. */
import type { StoreContents } from '../api/store.ts';
import { counted } from './wording.ts';

export const contentsText = ({
  libraries,
  projects,
  runs,
  views,
  characterizations,
}: StoreContents): string =>
  [
    `${libraries} imported ${libraries === 1 ? 'library' : 'libraries'}`,
    counted(projects, 'project'),
    counted(runs, 'run'),
    `${counted(views, 'view')} and ${counted(characterizations, 'cached measurement')}`,
  ].join(', ');
