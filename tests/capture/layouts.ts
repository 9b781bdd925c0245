// One short two-channel record, written in the CSV layout of each maker.

export const START_S = -4e-9;
export const INTERVAL_S = 2e-10;
const ROWS = 40;
export const A = Array.from({ length: ROWS }, (_, row) => -1.7 + 0.02 * ((row * 7) % 41));
export const B = Array.from({ length: ROWS }, (_, row) => -0.9 - 0.02 * ((row * 11) % 41));

const sci = (value, digits = 6) => value.toExponential(digits).replace(/e([+-])(\d)$/, 'e$10$2');
const rows = (write) => A.map((a, row) => write(START_S + row * INTERVAL_S, a, B[row], row));
const plain = rows((t, a, b) => `${sci(t)},${sci(a)},${sci(b)}`);
const single = rows((t, a) => `${sci(t)},${sci(a)}`);
const pico = (separator, mark) =>
  rows((t, a, b) => [t * 1e6, a * 1e3, b].map((value) => value.toFixed(8).replace('.', mark)).join(separator));
const beside = (keys, body) => body.map((line, row) => `${keys[row] ?? ',,'},${line}`);
const tekKeys = (source) => [
  `Record Length,${ROWS},Points`,
  'Sample Interval,2.000000e-10,s',
  'Trigger Point,20,Samples',
  ',,',
  `Source,${source},`,
  'Vertical Units,V,',
  'Vertical Scale,2.000000e-01,',
  'Probe Atten,1.000000e+01,',
];
const SIGLENT_KEYS = [
  `Record Length,Analog:${ROWS}`,
  'Sample Interval,CH1:0.0000000000013 CH2:0.0000000000013',
  'Vertical Units,CH1:V CH2:V',
  'Vertical Scale,CH1:0.20 CH2:0.50',
  'Vertical Offset,CH1:-0.15000 CH2:0.20000',
  'Horizontal Units,us',
  'Horizontal Scale,0.0000000025',
  'Model Number,SDS1104X-E',
  'Serial Number,0',
  'Software Version,6.1.37',
];
const siglentRows = rows((t, a, b) => `${t < 0 ? '' : ' '}${t.toFixed(11)},${a.toFixed(5)},${b.toFixed(5)}`);

/** Each layout's channel names, then its lines. */
export const LAYOUTS = {
  plain: [
    ['a', 'b'],
    ['time,a,b', ...plain],
  ],
  'no header': [['column2', 'column3'], plain],
  'Rigol, start and increment': [
    ['CH1', 'CH2'],
    [
      'X,CH1,CH2,Start,Increment,',
      'Sequence,Volt,Volt,-4.0e-09,2.0e-10',
      ...rows((_, a, b, row) => `${row + 22},${sci(a)},${sci(b)},`),
    ],
  ],
  'Rigol, no name over the times': [
    ['CH2', 'CH4'],
    [',CH2,CH4', 'Second,Volt,Volt', ...plain.map((line) => `${line}, `)],
  ],
  'Rigol, a time beside each channel': [
    ['CH1', 'CH2'],
    [
      'X(CH1),CH1,X(CH2),CH2,',
      'Second,Volt,Second,Volt,',
      ...rows((t, a, b) => `${sci(t)},${sci(a)},${sci(t)},${sci(b)},`),
    ],
  ],
  'Rigol, units in the names': [
    ['CH1', 'CH2'],
    ['Time(s),CH1(V),CH2(V),t0 = -4e-09s, tInc = 2e-10s,', ...plain.map((line) => `${line},,`)],
  ],
  'Rigol, values alone': [
    ['CH1', 'CH2'],
    ['CH1V,CH2V,t0 =-4.000000e-09, tInc = 2.000000e-10,', ...rows((_, a, b) => `${sci(a)},${sci(b)},,`)],
  ],
  'Rigol, PC software': [
    ['CH 1', 'CH 2'],
    [
      '"Number of Data points =",40,',
      '"Channel Data","CH 1","CH 2"',
      '"Time (s)","Voltage (V)","Voltage (V)"',
      ...plain,
    ],
  ],
  Siglent: [
    ['CH1', 'CH2'],
    [...SIGLENT_KEYS, 'Source,CH1,CH2', 'Second,Volt,Volt', ...siglentRows],
  ],
  'Siglent, no keys': [
    ['CH1', 'CH2'],
    ['Source,CH1,CH2', 'Second,Value,Value', ...siglentRows],
  ],
  'Siglent, no source line': [
    ['CH3'],
    ['Record Length,Analog:40', 'Vertical Scale,CH3: 0.05', 'Horizontal Scale, 0.000010000', 'Second,Volt', ...single],
  ],
  'Siglent, keys beside': [
    ['CH1', 'CH2'],
    beside(
      SIGLENT_KEYS.map((line) => `${line},`),
      ['Source,CH1,CH2', 'Second,Volt,Volt', ...siglentRows],
    ),
  ],
  'Siglent, keys beside rows': [
    ['CH1', 'CH2'],
    beside(
      SIGLENT_KEYS.map((line) => `${line},`),
      siglentRows,
    ),
  ],
  'Tektronix, keys beside': [
    ['CH1'],
    beside(
      tekKeys('CH1'),
      single.map((line) => `${line},`),
    ),
  ],
  'Tektronix, keys beside each trace': [
    ['CH1', 'MATH'],
    beside(tekKeys('CH1'), single).map(
      (line, row) =>
        `${line},,${
          beside(
            tekKeys('MATH'),
            rows((t, _, b) => `${sci(t)},${sci(b)}`),
          )[row]
        },`,
    ),
  ],
  'Tektronix, keys above': [
    ['CH1', 'CH2'],
    [
      'Model,MDO3104',
      '',
      'Record Length,40,',
      'Probe Attenuation,10,1',
      'Vertical Units,V,V',
      ',,',
      'Label,,',
      'TIME,CH1,CH2',
      ...plain,
    ],
  ],
  'Tektronix, keys above each trace': [
    ['CH1', 'CH2'],
    [
      'Model,MSO58',
      'Channel,CH1,,Channel,CH2',
      'Record Length,40,,Record Length,40',
      'Vertical Units,V,,Vertical Units,V',
      '',
      'TIME,CH1,,TIME,CH2',
      ...rows((t, a, b) => `${sci(t)},${sci(a)},,${sci(t)},${sci(b)}`),
    ],
  ],
  'Keysight InfiniiVision': [
    ['1', '2'],
    ['x-axis,1,2', 'second,Volt,Volt', ...plain],
  ],
  'Keysight Infiniium': [
    ['Channel 1', 'Channel 3'],
    [
      ',Channel 1,Channel 3',
      'Revision:,0,0',
      'Points:,40,40',
      'XInc:,2E-10,2E-10',
      'XOrg:,-4E-09,-4E-09',
      'YUnits:,Volt,Volt',
      'Frame:,DSO9254A:0,DSO9254A:0',
      'Max Bandwidth:,2.5E+09,1E+09',
      'Min Bandwidth:,0,0',
      'Data:,',
      ...plain,
    ],
  ],
  LeCroy: [
    ['Ampl'],
    [
      'LECROYHDO9404,0,Waveform',
      'Segments,1,SegmentSize,40',
      'Segment,TrigTime,TimeSinceSegment1',
      '#1,28-Dec-2020 13:34:10,0    ',
      'Time,Ampl',
      ...single,
    ],
  ],
  'LeCroy, spaces': [
    ['Ampl'],
    [
      'LECROYHDO9404 0 Waveform',
      'Segments 1 SegmentSize 40',
      'Segment TrigTime TimeSinceSegment1',
      '#1 28-Dec-2020 13:34:10 0',
      'Time Ampl',
      ...single.map((line) => line.replace(',', ' ')),
    ],
  ],
  'Rohde & Schwarz': [
    ['C1', 'C2'],
    ['in s,C1 in V,C2 in V', ...plain],
  ],
  'Rohde & Schwarz, Hameg': [
    ['CH1', 'CH2'],
    ['[s],CH1[V],CH2[V]', ...plain],
  ],
  PicoScope: [
    ['Channel A', 'Channel B'],
    ['Time,Channel A,Channel B', '(us),(mV),(V)', '', ...pico(',', '.')],
  ],
  'PicoScope, tabs': [
    ['Channel A', 'Channel B'],
    ['Time\tChannel A\tChannel B', '(µs)\t(mV)\t(V)', '', ...pico('\t', '.')],
  ],
  'PicoScope, German': [
    ['Kanal A', 'Kanal B'],
    ['Zeit;Kanal A;Kanal B', '(us);(mV);(V)', '', ...pico(';', ',')],
  ],
  'PicoScope, Russian': [
    ['Канал A', 'Канал B'],
    ['Время;Канал A;Канал B', '(мкс);(мВ);(В)', '', ...pico(';', ',')],
  ],
  Digilent: [
    ['Channel 1', 'Channel 2'],
    [
      '#Digilent WaveForms Oscilloscope Acquisition',
      '#Device Name: Discovery3',
      '#Sample rate: 5.1e+09Hz',
      '#Samples: 40',
      '#Trigger: Source: Channel 1 Type: Edge',
      '#Channel 1: Range: 500 mV/div Offset: 0 V Attenuation: 10 X Coupling: AC',
      '',
      'Time (s),Channel 1 (V),Channel 2 (V)',
      ...plain,
    ],
  ],
  ngspice: [['column2', 'column4'], rows((t, a, b) => ` ${sci(t)}  ${sci(a)}  ${sci(t)}  ${sci(b)} `)],
  numpy: [
    ['a', 'b'],
    ['# t,a,b', ...plain],
  ],
  pandas: [
    ['a_mV', 'b'],
    [',time_ns,a_mV,b', ...rows((t, a, b, row) => `${row},${(t * 1e9).toFixed(1)},${Math.round(a * 1e3)},${b}`)],
  ],
};

export function layoutText(name) {
  return `${LAYOUTS[name][1].join('\n')}\n`;
}
