/** This view strikes latches and compares them. */
import type { ViewDescriptor } from '../shell/view-descriptor.ts';
import LatchLabView from './LatchLabView.svelte';

export const view: ViewDescriptor = {
  id: 'latches',
  label: 'Latches',
  key: 'Alt+9',
  icon: 'M5 3H15V17H5ZM1 7H5M15 7H19M5 11L8 13L5 15',
  order: 120,
  needs: 'nothing',
  component: LatchLabView,
};
