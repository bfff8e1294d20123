/** This view maps the FIT over the die. */
import type { ViewDescriptor } from '../shell/view-descriptor.ts';
import DieView from './DieView.svelte';

export const view: ViewDescriptor = {
  id: 'die',
  label: 'Die',
  key: 'Alt+4',
  icon: 'M3 3H17V17H3ZM3 8H17M3 12.5H17M8 3V17M12.5 3V17',
  order: 40,
  needs: 'run',
  component: DieView,
};
