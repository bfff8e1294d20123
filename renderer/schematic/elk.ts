/** This module runs the ELK layout engine on a worker thread. */
import ELK, { type ElkExtendedEdge, type ElkPoint } from 'elkjs/lib/elk-api.js';
import workerUrl from 'elkjs/lib/elk-worker.min.js?url';

export const elk = new ELK({ workerUrl });

export const FIXED_PORTS = { 'elk.portConstraints': 'FIXED_POS' };

/** This is the width of a character in the drawings' font. */
export const CHARACTER_WIDTH = 6.1;

export const routeOf = ({ sections = [] }: ElkExtendedEdge): ElkPoint[] =>
  sections.flatMap(({ startPoint, bendPoints = [], endPoint }) => [startPoint, ...bendPoints, endPoint]);
