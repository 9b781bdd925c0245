import { readFileSync, writeFileSync } from 'node:fs';
import sharp from 'sharp';
import { beforeAll, describe, expect, it } from 'vitest';
import { carrierCircuit } from '../../../board/circuits/carrier/circuit.ts';
import { linecast, scratchFolder } from '../../support/cli.ts';

const scratch = scratchFolder();
const { components } = carrierCircuit();
const read = (name) => readFileSync(scratch('out', name), 'utf8');

function parseLists(text) {
  const open = [[]];
  for (const [token] of text.matchAll(/"(?:[^"\\]|\\.)*"|[()]|[^\s()]+/g)) {
    if (token === '(') open.push([]);
    else if (token === ')') open.at(-2).push(open.pop());
    else open.at(-1).push(token.startsWith('"') ? JSON.parse(token) : token);
  }
  expect(open).toHaveLength(1);
  return open[0][0];
}

const all = (list, key) => list.filter((item) => item[0] === key);
const field = (list, key) => all(list, key)[0][1];

describe('linecast carrier', () => {
  let run: ReturnType<typeof linecast>;
  beforeAll(() => {
    run = linecast('carrier', '-o', scratch('out'), '--json');
  });

  it('passes, and says what its figures rest on', () => {
    expect(run.status).toBe(0);
    expect(run.json()).toMatchObject({ basis: 'calculated', verdict: 'pass' });
    expect(run.json().unconfirmed).toContainEqual({ part: 'MC100EPT24DG', rating: 'delay: 300 ps to 800 ps' });
  });

  it('writes a netlist in which GP11 reaches contacts 3 and 16 by package pins', () => {
    const netlist = parseLists(read('carrier.net'));
    const nets = all(all(netlist, 'nets')[0], 'net').map((net) =>
      all(net, 'node').map((node) => `${field(node, 'ref')}.${field(node, 'pin')}`),
    );
    const joined = (pin) => nets.find((net) => net.includes(pin));
    const farEnd = (pin) => pin.replace(/[12]$/, (number) => String(3 - Number(number)));
    const viaResistors = (pin) => joined(pin).flatMap((next) => (next.startsWith('R') ? joined(farEnd(next)) : []));
    expect(viaResistors('A1.15')).toContain('U11.2');
    expect(joined('U11.7')).toContain('U12.24');
    expect(joined('U11.6')).toContain('U12.25');
    expect(viaResistors('U12.17')).toContain('J1.3');
    expect(viaResistors('U12.18')).toContain('J1.16');
    expect(new Set(nets.flat()).size).toBe(nets.flat().length);
    const parts = all(all(netlist, 'components')[0], 'comp');
    expect(new Set(nets.flat().map((pin) => pin.split('.')[0]))).toEqual(
      new Set(parts.map((part) => field(part, 'ref'))),
    );
    expect(new Set(parts.map((part) => field(part, 'tstamps'))).size).toBe(components.length);
  });

  it('lists every component once, with its sources', () => {
    const rows = read('carrier-bom.csv').trim().split('\r\n').slice(1);
    const cells = rows.map((row) => row.slice(1, -1).split('","'));
    expect(cells.flatMap(([refs]) => refs.split(' ')).sort()).toEqual(components.map(({ ref }) => ref).sort());
    for (const row of cells) expect(Number(row[1])).toBe(row[0].split(' ').length);
    const translator = cells.find((row) => row[2] === 'MC100EPT24DG');
    expect(translator[1]).toBe('21');
    expect(translator[7]).toContain('not the datasheet');
    expect(translator[9]).toContain('VEE: -3.6 V to -3 V');
    expect(cells.find((row) => row[2] === 'Pico 2')[8]).toMatch(/1.725 ns \[RP2350 datasheet/);
  });

  it.each(['carrier.net', 'carrier-bom.csv', 'carrier.svg', 'carrier.cir'])('marks the unconfirmed in %s', (name) => {
    expect(read(name)).toContain('UNCONFIRMED');
  });

  it('draws every chip and connector', async () => {
    const drawing = read('carrier.svg');
    for (const { ref } of components.filter(({ value }) => value === undefined)) {
      expect(drawing).toMatch(new RegExp(`>${ref}\\b`));
    }
    expect((await sharp(Buffer.from(drawing)).metadata()).format).toBe('svg');
  });

  it('leaves out the second bus on request', () => {
    const { status, stdout } = linecast('carrier', '--bus', '10', '-o', scratch('half'));
    expect(status).toBe(0);
    expect(stdout).toContain('Calculated, not measured');
    expect(readFileSync(scratch('half', 'carrier.net'), 'utf8')).not.toContain('"J2"');
  });

  it('names the cause when the folder is a file', () => {
    writeFileSync(scratch('file'), '');
    expect(linecast('carrier', '-o', scratch('file'))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('it is a file'),
    });
  });
});
