/** What makes a row's samples: the scene's stored planes, or a kernel on core 1. */
export const enum Source {
  Stored,
  Picture,
  Circle,
}
