// `load begin SIZE`, `load data HEX`..., then `load app` to show it or `load run` to run it once.
import { APP_MODULE_BYTES } from '../../../../build/generated/board';
import { crc32, decodeHex, workspaceAddress } from '../../../../build/generated/kernel';
import { PatternChoice } from '../../../../build/generated/settings';
import { CRC32_RESIDUE } from '../../../common/crc32';
import { Scanner } from '../../../common/text/text';
import { appStarted, endApp, runOnce, setUploadedApp } from '../../app/lifecycle';
import { onChip } from '../../chip';
import { freeWorkspace } from '../../output';
import { complain, fail } from '../../problem';
import { document } from '../../settings/built-in';
import { rememberSettings, Setting, setChoice } from '../../settings/values';
import { commitSettings } from './set';

const RUN_LIMIT_MS: i32 = 2000;

let expectedBytes = 0;
let receivedBytes = 0;

/** Any other change may give the workspace to something else. */
export function cancelLoad(): void {
  expectedBytes = 0;
}

/** The module goes into the workspace, so a running app stops at its last scene, and a picture gives way to black. */
function begin(scanner: Scanner): bool {
  const size = scanner.skipSpaces().digits(10, 9);
  if (size < 1 || size > APP_MODULE_BYTES || !scanner.atEnd) {
    complain('load begin takes a size of up to ').number(APP_MODULE_BYTES).put(' bytes');
    return false;
  }
  if (freeWorkspace()) setChoice(Setting.Pattern, PatternChoice.Black);
  endApp(true);
  expectedBytes = i32(size);
  receivedBytes = 0;
  return true;
}

function data(scanner: Scanner): bool {
  const start = scanner.skipSpaces().position;
  const digits = scanner.text.length - start;
  if (receivedBytes + digits / 2 > expectedBytes) return fail('more data than load begin announced');
  if (
    digits % 2 !== 0 ||
    !decodeHex(workspaceAddress() + receivedBytes, onChip(scanner.text.bytes + start), digits / 2)
  ) {
    return fail('load data takes pairs of hex digits');
  }
  receivedBytes += digits / 2;
  return true;
}

function finish(asApp: bool): bool {
  const size = expectedBytes;
  cancelLoad();
  if (receivedBytes !== size || crc32(workspaceAddress(), size) !== CRC32_RESIDUE)
    return fail('the module did not arrive whole');
  if (!asApp) return runOnce(size, RUN_LIMIT_MS);
  setUploadedApp(size);
  rememberSettings();
  setChoice(Setting.Pattern, PatternChoice.App);
  return commitSettings(false) && appStarted();
}

export function loadCommand(scanner: Scanner): bool {
  const step = scanner.word(document).positionIn('begin data app run');
  if (step < 0) return fail('load takes begin SIZE, data HEX, app or run');
  if (step === 0) return begin(scanner);
  if (expectedBytes === 0) return fail('load begin must come first');
  return step === 1 ? data(scanner) : finish(step === 2);
}
