// The lists that come straight from the circuit: what to buy, and the netlist for a person to check.

import type { RoutedBoard } from '../../../board/circuits/routed/board.ts';
import type { Component, Purchase } from '../../../board/circuits/routed/circuit.ts';

export function csv(rows: (string | number)[][]): string {
  const cell = (value: string | number) => (/[",]/.test(`${value}`) ? `"${`${value}`.replaceAll('"', '""')}"` : value);
  return rows.map((row) => `${row.map(cell).join(',')}\n`).join('');
}

function inOrder({ components }: RoutedBoard): Component[] {
  return components.toSorted((one, other) => one.ref.localeCompare(other.ref, 'en', { numeric: true }));
}

function purchases(board: RoutedBoard): { purchase: Purchase; users: Component[] }[] {
  const lines = new Map<string, { purchase: Purchase; users: Component[] }>();
  for (const component of inOrder(board)) {
    for (const purchase of component.part.buy) {
      const users = lines.get(purchase.partNumber)?.users ?? [];
      lines.set(purchase.partNumber, { purchase, users: [...users, component] });
    }
  }
  return [...lines.values()];
}

export function partsDollars({ components }: RoutedBoard): number {
  return components.flatMap(({ part }) => part.buy).reduce((sum, { dollars }) => sum + dollars, 0);
}

/** Everything for one board, or only what `isListed` takes. The first four columns are those that JLCPCB reads. */
export function billOfMaterials(board: RoutedBoard, isListed = (_ref: string) => true): string {
  const rows = purchases(board)
    .filter(({ users }) => isListed(users[0].ref))
    .map(({ purchase: { description, maker, partNumber, lcsc = '', dollars }, users }) => {
      const refs = [...new Set(users.map(({ ref }) => ref))].join(',');
      const footprint = users[0].part.footprint.split(':')[1];
      const prices = [dollars, dollars * users.length].map((price) => price.toFixed(3));
      return [partNumber, refs, footprint, lcsc, users.length, maker, partNumber, description, ...prices];
    });
  const heads =
    'Comment,Designator,Footprint,LCSC Part #,Quantity,Manufacturer,Manufacturer Part Number,Description,USD each,USD';
  return csv([heads.split(','), ...rows]);
}

export function netlistText(board: RoutedBoard): string {
  const entries = inOrder(board).map(({ ref, part, nets, purpose }) => {
    const bought = part.buy.slice(0, 1).map(({ maker, partNumber }) => `${maker} ${partNumber}`);
    const pins = part.pins.map(({ number, name }) => {
      return `  ${number.padStart(2)} ${(name === number ? '' : name).padEnd(10)} ${nets[name] ?? '(open)'}`;
    });
    const sources = part.sources.map(
      ({ fact, document, pages }) => `  ${document}${pages ? `, p. ${pages}` : ''}: ${fact}.`,
    );
    return [`${ref}: ${purpose}`, `  ${[part.value, ...bought, part.footprint].join(' | ')}`, ...sources, ...pins].join(
      '\n',
    );
  });
  return `${board.title}, revision ${board.revision}: each part, its sources, and the net on each pin\n\n${entries.join('\n\n')}\n`;
}
