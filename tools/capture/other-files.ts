// Files that are valid but not read, each with the way to one that is.

/** By a mark near the start. */
const OTHER_FILES: [string, string][] = [
  [':WFM#', 'it is a Tektronix .wfm file; save the waveform as ISF or CSV'],
  ['\xa5\xa5', 'it is a Rigol .wfm file; save the waveform as BIN or CSV'],
  ['\x01\xff\xff\xff', 'it is a Rigol .wfm file; save the waveform as BIN or CSV'],
  ['<SALEAE>', 'it is a Saleae binary export; export the raw data as CSV'],
  ['%WDF', 'it is a Yokogawa .wdf file; save the waveform as ASCII (CSV)'],
  ['GHDLwave', 'it is a GHW dump; run GHDL again with --vcd=dump.vcd'],
  ['\x89HDF', 'it is an HDF5 file; save the waveform as BIN or CSV'],
  ['MATLAB', 'it is a MATLAB file; save the waveform as CSV'],
  ['\xd0\xcf\x11\xe0', 'it is a spreadsheet; save it as CSV'],
  ['\x89PNG', 'it is a picture; save the waveform rather than the screen'],
  ['\xff\xd8\xff', 'it is a picture; save the waveform rather than the screen'],
  ['\x1f\x8b', 'it is compressed with gzip; unpack it first'],
  ['<session', 'it is a Signal Tap session; export its data as CSV (File > Export)'],
  ['<?xml', 'it is XML; save the waveform as CSV, with its times'],
  ['SPB', 'it is an Owon .bin file; save the waveform as CSV'],
];
const MARK_WITHIN_BYTES = 4;

/** FST starts with a header block of 329 bytes, or with a block that wraps the whole file in gzip. */
function isFst(head: string): boolean {
  return head.startsWith('\0\0\0\0\0\0\0\x01\x49') || (head.startsWith('\xfe\0\0') && head.startsWith('\x1f\x8b', 17));
}

/** Closed formats, known by their names. */
const OTHER_EXTENSIONS: Record<string, string | undefined> = {
  '.wlf': 'it is a ModelSim or Questa WLF dump; convert it with `wlf2vcd -o dump.vcd dump.wlf`',
  '.fsdb': 'it is an FSDB dump; convert it with `fsdb2vcd dump.fsdb -o dump.vcd`',
  '.vpd': 'it is a VPD dump; convert it with `vpd2vcd dump.vpd dump.vcd`',
  '.lxt2': 'it is an LXT2 dump; convert it with `lxt2vcd dump.lxt2 > dump.vcd`',
  '.wdb': "it is a database of Vivado's simulator; write a VCD with open_vcd and log_vcd",
  '.psdata': 'it is a PicoScope data file; save the waveform as CSV',
  '.wvf': 'it is a Yokogawa .wvf file; save the waveform as ASCII (CSV)',
  '.lwf': 'it is a Hantek .lwf file; save the waveform as CSV',
};

/** What a file is and what to do about it, where that is known. `head` is its start, a byte to each character. */
export function nameOtherFile(head: string, extension: string): string | undefined {
  if (isFst(head))
    return 'it is an FST dump; convert it with `fst2vcd -f dump.fst -o dump.vcd`, which comes with GTKWave';
  const marked = OTHER_FILES.find(([mark]) => head.slice(0, mark.length + MARK_WITHIN_BYTES).includes(mark));
  return OTHER_EXTENSIONS[extension.toLowerCase()] ?? marked?.[1];
}
