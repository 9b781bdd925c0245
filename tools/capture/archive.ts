// Captures that are ZIP archives, told apart by their members.
import { InputError } from '../common/errors.ts';
import { readDsview } from './dsview.ts';
import { readOnChipTable } from './on-chip/read.ts';
import { readSigrok } from './sigrok.ts';
import { lastBlock, type Source } from './source.ts';
import type { Reading } from './types.ts';
import { listMembers, type Member, unpack } from './zip.ts';

export function isZip(head: string): boolean {
  return head.startsWith('PK\x03\x04');
}

export function readArchive(source: Source): Reading {
  const members = listMembers(source);
  const find = (name: string): Member | undefined => members.find((member) => member.name === name);
  const [metadata, header, table] = ['metadata', 'header', 'waveform.csv'].map(find);
  if (metadata) return readSigrok(source, members, metadata);
  if (header) return readDsview(source, members, header);
  if (table) {
    const block = lastBlock(unpack(source, table));
    return { ...readOnChipTable(source, () => [block]), layout: 'Vivado ILA session' };
  }
  if (find('waveform.dmp'))
    throw new InputError('it is a Vivado ILA session with no table; export the ILA data as CSV');
  if (find('meta.json')) throw new InputError('it is a Saleae session; export its raw data as CSV');
  if (find('xl/workbook.xml') || find('content.xml')) throw new InputError('it is a spreadsheet; save it as CSV');
  throw new InputError(
    'it is a ZIP archive but not a sigrok session, nor one of DSView or Vivado; unpack it and name the capture inside',
  );
}
