import { WORKSPACE_BYTES } from '../../../build/generated/board';

/**
 * The picture decoder, the test card's circle and an app never run together, so they share this memory.
 * A picture is made ready while the scene before it is still on the pins, in all but the first 34 KB.
 */
export const WORKSPACE: usize = memory.data(WORKSPACE_BYTES, 16);

export function workspaceAddress(): usize {
  return WORKSPACE;
}
