// A design's files carry a digest of the data that made them, so that stale ones can be told without KiCad.

import { createHash } from 'node:crypto';
import type { RoutedBoard } from '../../../board/circuits/routed/board.ts';
import { PAIR, RULES, STACK_UP } from '../../../board/circuits/routed/process.ts';
import { quoted } from './sexpr.ts';

export function fingerprint(board: RoutedBoard): string {
  const digest = createHash('sha256').update(JSON.stringify([board, STACK_UP, RULES, PAIR]));
  return `Design ${digest.digest('hex').slice(0, 12)}`;
}

export function titleBlock(board: RoutedBoard): string {
  const origin = `Written by "linecast board ${board.name}" from board/circuits/${board.name}`;
  return `(title_block (title ${quoted(board.title)}) (rev ${quoted(board.revision)})
    (comment 1 ${quoted(origin)}) (comment 2 ${quoted(fingerprint(board))}))`;
}
