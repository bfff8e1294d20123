/** This view sends two or three pulses into one cell. */
import type { ViewDescriptor } from '../shell/view-descriptor.ts';
import ConvergenceView from './ConvergenceView.svelte';

export const view: ViewDescriptor = {
  id: 'lab',
  label: 'Convergence',
  key: 'Alt+8',
  icon: 'M1 8H4L6 3H10L12 8H19M1 17H8L10 12H14L16 17H19',
  order: 110,
  needs: 'nothing',
  component: ConvergenceView,
};
