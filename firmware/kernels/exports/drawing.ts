export { brushFill, brushFits, brushShape, brushShow, brushStart } from '../on-change/brush';
export { overlayCaption, overlayIdent, overlayMotion, overlayTimecode } from '../on-change/overlays';
export { paintPattern } from '../on-change/patterns';
