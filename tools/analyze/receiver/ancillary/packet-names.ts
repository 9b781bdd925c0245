// The SMPTE ST 291 register of data identifiers, as far as studio equipment commonly uses it.

const TYPE_1: Record<number, string> = {
  128: 'Marked for deletion',
  132: 'End marker',
  136: 'Start marker',
  240: 'Camera position',
  244: 'EDH',
};
for (let group = 0; group < 4; group++) {
  TYPE_1[0xff - 2 * group] = `272M audio, group ${group + 1}`;
  TYPE_1[0xfe - 2 * group] = `272M extended audio, group ${group + 1}`;
  TYPE_1[0xef - group] = `272M audio control, group ${group + 1}`;
  TYPE_1[0xe7 - group] = `299M audio, group ${group + 1}`;
  TYPE_1[0xe3 - group] = `299M audio control, group ${group + 1}`;
}

const TYPE_2: Record<string, string> = {
  '08/08': 'MPEG recoding data',
  '40/01': 'SDTI',
  '40/02': 'HD-SDTI',
  '41/01': 'Payload ID',
  '41/05': 'AFD and bar data',
  '41/06': 'Pan-scan',
  '41/07': 'SCTE 104',
  '41/08': 'VBI data',
  '43/01': 'Inter-station control',
  '43/02': 'OP-47 subtitles',
  '43/03': 'OP-47 multipacket',
  '44/04': 'KLV metadata',
  '44/14': 'KLV metadata',
  '44/44': 'UMID',
  '50/01': 'Wide-screen signalling',
  '51/01': 'Film codes',
  '60/60': 'Time code',
  '60/61': 'High-frame-rate time code',
  '61/01': 'CEA-708 captions',
  '61/02': 'CEA-608 captions',
  '62/01': 'Programme description',
  '62/02': 'Data broadcast',
  '62/03': 'VBI data',
  '64/64': 'LTC',
  '64/7f': 'VITC',
};

export function isType1(did: number): boolean {
  return did >= 0x80;
}

export function packetName(did: number, sdid: number): string {
  const known = isType1(did)
    ? TYPE_1[did]
    : TYPE_2[[did, sdid].map((id) => id.toString(16).padStart(2, '0')).join('/')];
  if (known) return known;
  if (did === 0x45) return 'Audio metadata';
  return did >> 4 === 0x5 || did >> 4 === 0xc ? 'User data' : 'Unknown';
}
