/** This view manages and characterizes the cell libraries. */
import type { ViewDescriptor } from '../shell/view-descriptor.ts';
import LibrariesView from './LibrariesView.svelte';

export const view: ViewDescriptor = {
  id: 'libraries',
  label: 'Libraries',
  key: 'Alt+0',
  icon: 'M3 3H8V8H3ZM12 3H17V8H12ZM3 12H8V17H3ZM12 12H17V17H12Z',
  order: 130,
  needs: 'nothing',
  component: LibrariesView,
};
