// The console of the capture role.
import { Scanner } from '../../common/text/text';
import { startCause } from '../chip';
import { fail } from '../problem';
import { line, say } from '../reply';
import { document } from '../settings/built-in';
import { busCaptureCommand } from './capture/bus';
import { restart } from './commands';
import { putBuildId, START_CAUSES } from './commands/status';

function showHelp(): bool {
  say(line('help            this list'));
  say(line('status          the build and the role'));
  say(line('capture ...     read the bus; linecast capture uses it'));
  say(line('reboot          restart'));
  say(line('bootsel         restart as a USB drive, for new firmware'));
  return true;
}

function showStatus(): bool {
  say(putBuildId(line('build: ')));
  say(line('started by: ').listed(START_CAUSES, startCause()));
  say(line('role: capture'));
  return true;
}

export function runRoleCommand(scanner: Scanner): bool {
  const name = scanner.word(document);
  if (name.is('capture')) return busCaptureCommand(scanner);
  if (name.positionIn('help status reboot bootsel') < 0)
    return fail('this board was flashed with --role capture, and sends no signal; try help');
  if (!scanner.skipSpaces().atEnd) return fail('too many words');
  if (name.is('help')) return showHelp();
  return name.is('status') ? showStatus() : restart(name.is('bootsel'));
}
