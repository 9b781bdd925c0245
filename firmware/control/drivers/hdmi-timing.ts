// The format on the bus, as HDMI has it.
import { HDMI_FORMAT_COUNT, HDMI_FORMATS, HdmiFormat } from '../../../build/generated/drivers';
import { Edid } from '../../common/edid';
import { currentFormat, isWidescreen } from '../rules/signal';

/** HDMI's least clock. A slower format has each pixel sent twice. */
const LEAST_TMDS_HZ: i32 = 25_000_000;

export function hdmiFormat(index: i32): HdmiFormat {
  return changetype<HdmiFormat>(HDMI_FORMATS + index * offsetof<HdmiFormat>());
}

/** For a raster that CTA-861 does not have. VSYNC starts on line 1, and the 960-wide rasters get 88, 44 and 96. */
function ownTiming(): HdmiFormat {
  const format = currentFormat();
  const timing = changetype<HdmiFormat>(memory.data(offsetof<HdmiFormat>(), 2));
  const hasTwoFields = format.lastActiveTwo > 0;
  timing.width = u16(format.width);
  timing.lineSamples = u16(format.lineSamples);
  timing.lines = u16(format.lines);
  timing.frameRate = u16(format.nominalFrameRate);
  timing.rows = u16(format.lastActiveOne - format.firstActiveOne + 1);
  timing.hSync = u16((format.lineSamples - format.width) / 5) & ~1;
  timing.hFront = 2 * timing.hSync;
  timing.vFront = u16(max(format.lines - max(format.lastActiveOne, format.lastActiveTwo), 1));
  timing.vSync = hasTwoFields ? 3 : 5;
  return timing;
}

export function currentTiming(): HdmiFormat {
  const own = ownTiming();
  for (let index = 0; index < HDMI_FORMAT_COUNT; index++) {
    const known = hdmiFormat(index);
    const hasSameLine = known.width === own.width && known.lineSamples === own.lineSamples;
    const hasSameFrame = known.lines === own.lines && known.frameRate === own.frameRate;
    // BT.656 has 244 lines in the first field of 480i, and HDMI 240.
    const hasSameRows = known.rows === own.rows || (known.rows === 240 && currentFormat().activeLines === 487);
    if (hasSameLine && hasSameFrame && hasSameRows) return known;
  }
  return own;
}

/** 0 if CTA-861 does not have the format. */
export function vicOf(timing: HdmiFormat): i32 {
  return timing.vic4By3 && !(timing.vic16By9 && isWidescreen()) ? timing.vic4By3 : timing.vic16By9;
}

function pixelHz(timing: HdmiFormat): i32 {
  return i32(timing.lineSamples) * timing.lines * timing.frameRate;
}

export function repeatsPixels(timing: HdmiFormat): bool {
  return pixelHz(timing) < LEAST_TMDS_HZ;
}

/** Whether the monitor lists the format: by its code, in either aspect, or as a detailed timing. */
export function isListed(edid: Edid, timing: HdmiFormat): bool {
  const shift = i32(repeatsPixels(timing));
  const clock10kHz = (pixelHz(timing) << shift) / 10_000;
  for (let index = 0; index < edid.timingCount; index++) {
    const listed = edid.timing(index);
    const hasSameLine =
      listed.width === i32(timing.width) << shift && listed.linePixels === i32(timing.lineSamples) << shift;
    // A rate of 59.94 Hz counts as 60.
    if (hasSameLine && listed.rows === timing.rows && 200 * abs(i32(listed.clock10kHz) - clock10kHz) < clock10kHz)
      return true;
  }
  return edid.listsVic(timing.vic4By3) || edid.listsVic(timing.vic16By9);
}
