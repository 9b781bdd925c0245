export { prepareBatch } from '../core0-batch/interrupt';
export { composeFrame, sceneShown } from '../core0-frame/composer';
export { queueAddress } from '../core1-batch/queue';
export { framesSent, lateLines, queueOverrun, scanOut, scanPrime } from '../core1-batch/scanout';
export { paintFill, paintRamp, paintStore } from '../on-change/canvas';
export { rasterConfigure, rasterFormat } from '../shared/raster';
export {
  sceneBegin,
  scenePresent,
  sceneRowSource,
  sceneShow,
  sceneTimecode,
  sceneUsesWorkspace,
} from '../shared/scene';
export { workspaceAddress } from '../shared/workspace';
