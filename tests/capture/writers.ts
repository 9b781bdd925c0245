// Writers of the binary formats, from the makers' descriptions. They share nothing with the readers.
import { strToU8, zipSync } from 'fflate';

export function isf(fields, curve, { short = false } = {}) {
  const keys = short
    ? {
        bytes: 'BYT_N',
        format: 'BN_F',
        order: 'BYT_O',
        id: 'WFI',
        points: 'NR_P',
        pairs: 'PT_F',
        xUnit: 'XUN',
        step: 'XIN',
        zero: 'XZE',
        trigger: 'PT_O',
        gain: 'YMU',
        offset: 'YOF',
        yZero: 'YZE',
        encoding: 'ENC',
      }
    : {
        bytes: 'BYT_NR',
        format: 'BN_FMT',
        order: 'BYT_OR',
        id: 'WFID',
        points: 'NR_PT',
        pairs: 'PT_FMT',
        xUnit: 'XUNIT',
        step: 'XINCR',
        zero: 'XZERO',
        trigger: 'PT_OFF',
        gain: 'YMULT',
        offset: 'YOFF',
        yZero: 'YZERO',
        encoding: 'ENCDG',
      };
  const all = {
    bytes: 1,
    encoding: 'BIN',
    format: 'RI',
    order: 'MSB',
    id: '"Ch1, AC coupling, 200.0mV/div, 4.000ns/div; Sample mode"',
    pairs: 'Y',
    xUnit: '"s"',
    step: '200.0E-12',
    zero: '-1.0E-9',
    trigger: 0,
    gain: '8.0E-3',
    offset: 25,
    yZero: '-1.0',
    ...fields,
  };
  const header = Object.entries(all)
    .map(([key, value]) => `${keys[key]} ${value}`)
    .join(';');
  const length = typeof curve === 'string' ? '' : `#${String(curve.length).length}${curve.length}`;
  return Buffer.concat([
    Buffer.from(`${short ? ':WFMP' : ':WFMOUTPRE'}:${header};${short ? ':CURV' : ':CURVE'} ${length}`),
    Buffer.from(curve),
  ]);
}

export function bytesOf(array) {
  return Buffer.from(array.buffer, array.byteOffset, array.byteLength);
}

/** `buffers` is a list of [type, typed array]. */
export function bin(cookie, waveforms, headerBytes = 140) {
  const wide = cookie.endsWith('03');
  const parts = waveforms.flatMap(
    ({ label = '', type = 1, origin = -1e-9, xUnits = 2, segment = 0, tag = 0, buffers }) => {
      const header = Buffer.alloc(Math.max(140, headerBytes));
      for (const [index, value] of [headerBytes, type, buffers.length, buffers[0][1].length].entries())
        header.writeUInt32LE(value, 4 * index);
      header.writeDoubleLE(2e-10, 32);
      header.writeDoubleLE(origin, 40);
      header.writeUInt32LE(xUnits, 48);
      header.writeUInt32LE(1, 52);
      header.write('MODEL1:0', 88);
      header.write(label, 112);
      header.writeDoubleLE(tag, 128);
      header.writeUInt32LE(segment, 136);
      const data = buffers.flatMap(([bufferType, samples]) => {
        const dataHeader = Buffer.alloc(wide ? 16 : 12);
        dataHeader.writeUInt32LE(dataHeader.length, 0);
        dataHeader.writeUInt16LE(bufferType, 4);
        dataHeader.writeUInt16LE(samples.BYTES_PER_ELEMENT, 6);
        dataHeader.writeUInt32LE(samples.byteLength, 8);
        return [dataHeader, bytesOf(samples)];
      });
      return [header.subarray(0, headerBytes), ...data];
    },
  );
  const file = Buffer.concat([Buffer.alloc(wide ? 16 : 12), ...parts]);
  file.write(cookie);
  file.writeUInt32LE(file.length, 4);
  file.writeUInt32LE(waveforms.length, wide ? 12 : 8);
  return file;
}

/** A value is code / 64 - 1. `triggers` is a list of [time, offset]. */
export function trc(
  codes,
  { little = true, bytes = 2, triggers = [], floor = [], prefix = '', xUnit = 'S', valid = [0, codes.length - 1] } = {},
) {
  const userText = 8;
  const file = Buffer.alloc(346 + userText + 16 * triggers.length + bytes * (codes.length + floor.length));
  const view = new DataView(file.buffer, file.byteOffset);
  for (const [at, text] of [
    [0, 'WAVEDESC'],
    [16, 'LECROY_2_3'],
    [76, 'LECROYWR1'],
    [196, 'V'],
    [244, xUnit],
  ])
    file.write(text, at);
  for (const [at, value] of [
    [32, bytes - 1],
    [34, Number(little)],
    [316, floor.length ? 6 : 0],
    [326, 4],
    [344, 2],
  ])
    view.setInt16(at, value, little);
  const longs = [
    [36, 346],
    [40, userText],
    [48, 16 * triggers.length],
    [60, bytes * codes.length],
    [64, bytes * floor.length],
    [116, codes.length],
    [124, valid[0]],
    [128, valid[1]],
  ];
  for (const [at, value] of longs) view.setInt32(at, value, little);
  for (const [at, value] of [
    [156, 1 / 64],
    [160, 1],
    [164, 127],
    [168, -128],
    [176, 2 ** -32],
    [328, 10],
  ])
    view.setFloat32(at, value, little);
  view.setFloat64(180, -1e-9, little);
  for (const [index, value] of triggers.flat().entries()) view.setFloat64(346 + userText + 8 * index, value, little);
  const start = 346 + userText + 16 * triggers.length;
  for (const [index, code] of [...codes, ...floor].entries()) {
    if (bytes === 1) view.setInt8(start + index, code);
    else view.setInt16(start + 2 * index, code, little);
  }
  return Buffer.concat([Buffer.from(prefix), file]);
}

export function sigrok(settings, members, level = 6) {
  const lines = Object.entries({ capturefile: 'logic-1', samplerate: '500 MHz', ...settings }).map(
    ([key, value]) => `${key}=${value}`,
  );
  const metadata = strToU8(`[global]\nsigrok version=0.5.2\n\n[device 1]\n${lines.join('\n')}\n`);
  return Buffer.from(zipSync({ version: strToU8('2'), metadata, ...members }, { level, mtime: '2020-01-01' }));
}

export const VCD = `$version a simulator $end
$timescale 10 ps $end
$scope module top $end
$var wire 1 ! clk $end
$var wire 10 #a data [9:0] $end
$var real 64 $ level $end
$var string 1 str state $end
$scope module dut $end
$var wire 1 ! clk $end
$var reg 40 wide count[39:0] $end
$upscope $end
$upscope $end
$enddefinitions $end
#0
$dumpvars 0! bx #a r-1.5 $ sidle str b0 wide $end
#100 b1111111111 #a
#200 1!
$comment 0! is not a change $end
#300 0! b0 #a r2.5e-1 $ b100000000000000000000000000000001 wide
#400 b1001110100 #a 1!
#500 0! b10 wide
#600 1!
#700 z!
`;

export const SALEAE =
  'Time [s],Channel 0,Channel 1\n0.000000000,0,1\n0.000000010,1,1\n0.000000020,0,0\n0.000000030,1,0\n0.000000040,1,0\n';

export const VIVADO = `Sample in Buffer,Sample in Window,TRIGGER,u/vid[9:0],n[10:0],level[11:0],mode[2:0],oct[5:0],wide[39:0],big[63:0],de
Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,UNSIGNED,SIGNED,BINARY,OCTAL,HEX,SIGNED,HEX
0,0,0,2e0,200,-300,101,17,80000000ff,-2,0
1,1,1,040,5,2047,000,70,0000000001,9007199254740993,1
2,2,0,3ff,2047,-2048,111,00,ffffffffff,0,1
`;

export const SIGNAL_TAP = `Groups:
tx:u0|d[1..0] =, tx:u0|d[1], tx:u0|d[0],  hex
n[7..0] =, n[7], n[6], n[5], n[4], n[3], n[2], n[1], n[0],  unsigned_dec

Data:
time unit: ns, tx:u0|d[1..0], tx:u0|d[1], tx:u0|d[0], n[7..0], 
0, X, X, X, XXX, 
1, 2, 1, 0, 10, 
2, 1, 0, 1, 200, 
`;

/** `tracks` has the blocks of bytes of each input. */
export function dsview(tracks, settings, level = 6) {
  const members = { header: Buffer.from(`[version]\nversion = 3\n[header]\nsamplerate = 100 MHz\n${settings}\n`) };
  for (const [input, blocks] of Object.entries(tracks)) {
    for (const [block, bytes] of blocks.entries()) members[`L-${input}/${block}`] = Uint8Array.from(bytes);
  }
  return Buffer.from(zipSync(members, { level }));
}

const SPICE_POINTS = [
  [0, 0.5, -1],
  [1e-9, 1.5, -2],
  [3e-9, 2.5, -3],
];

/** `form` is `ascii`, `double`, or `ltspice` with its UTF-16 header, single precision and signed times. */
export function spiceRaw(
  form,
  { flags = 'real', points = SPICE_POINTS, axis = 'time', name = 'Transient Analysis' } = {},
) {
  const offset = form === 'ltspice' ? 'Offset: 0.0\n' : '';
  const header = `Title: t\nDate: d\nPlotname: ${name}\nFlags: ${flags}\nNo. Variables: 3\nNo. Points: ${points.length}\n${offset}Variables:\n\t0\t${axis}\t${axis}\n\t1\tv(a)\tvoltage\n\t2\ti(r)\tcurrent\n`;
  if (form === 'ascii') {
    const text = (value) => value.toExponential(6).replace(/e([+-])(\d)$/, 'e$10$2');
    const rows = points.map((point, at) => ` ${at}\t${point.map(text).join('\n\t')}\n`);
    return Buffer.from(`${header}Values:\n${rows.join('\n')}`);
  }
  const cell = (value, variable) => {
    if (form === 'double') return bytesOf(Float64Array.of(value));
    return bytesOf(variable > 0 ? Float32Array.of(value) : Float64Array.of(-value));
  };
  const cells = flags.includes('fastaccess')
    ? [0, 1, 2].flatMap((variable) => points.map((point) => cell(point[variable], variable)))
    : points.flatMap((point) => point.map(cell));
  return Buffer.concat([Buffer.from(`${header}Binary:\n`, form === 'ltspice' ? 'utf16le' : 'utf8'), ...cells]);
}
