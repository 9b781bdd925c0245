// Where a picture goes: GOST R 53540-2009 section 10 for the 540 and 576-line areas; BT.601 for the 720-sample rasters.
import { activeLines, type Format } from '../../../board/signal/formats.ts';

export interface PictureSettings {
  format: Format;
  /** 540 or 576. Only the GOST formats heed it. */
  active: number;
  white: number;
  /** 16:9. Only the 720-sample formats heed it. */
  isAnamorphic?: boolean;
}

export interface Size {
  width: number;
  height: number;
}

/** A rectangle of the raster. Row 0 is the first line with V = 0. */
export interface Area extends Size {
  left: number;
  top: number;
}

/** The 525-line raster has 487 rows with V = 0. Pictures keep to lines 23-262 and 286-525. */
const AREA_525 = { top: 6, height: 480 };

/** The part of the raster that a picture may fill. */
export function pictureArea(format: Format, active: number): Area {
  const whole = { left: 0, top: 0, width: format.width };
  if (format.family === 'gost') return { ...whole, height: active };
  return format.lines === 525 ? { ...whole, ...AREA_525 } : { ...whole, height: activeLines(format) };
}

/** The largest centred rectangle that shows a picture of square pixels without distortion. */
export function fitInto(picture: Size, area: Area, sampleAspect: number): Area {
  // A file of the raster's own size already has the raster's samples, whatever their shape.
  if (picture.width === area.width && picture.height === area.height) return area;
  const samples = picture.width / sampleAspect;
  const scale = Math.min(area.width / samples, area.height / picture.height);
  const width = Math.max(1, Math.round(samples * scale));
  const height = Math.max(1, Math.round(picture.height * scale));
  return { left: (area.width - width) >> 1, top: area.top + ((area.height - height) >> 1), width, height };
}
