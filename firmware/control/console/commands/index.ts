import { BoardChoice } from '../../../../build/generated/settings';
import { Scanner, Text } from '../../../common/text/text';
import { BOARD, HAS_OUTPUT_CHIP } from '../../board';
import { bootsel, reboot } from '../../chip';
import { registerCommand } from '../../drivers';
import { showMonitor } from '../../drivers/hdmi-console';
import { complain, fail } from '../../problem';
import { line, say } from '../../reply';
import { captureCommand } from '../capture/pads';
import { cancelLoad, loadCommand } from './load-app';
import { runSelfTest } from './self-test';
import { getCommand, restoreDefaults, saveCommand, setCommand, showSetHelp } from './set';
import { showStatus } from './status';

const NAME_BYTES: i32 = 40;
const name = Text.over(memory.data(NAME_BYTES, 4), NAME_BYTES);

function showHelp(): bool {
  say(line('help            this list'));
  say(line('help set        the settings, and what each takes'));
  say(line('get [NAME]      one setting, or all'));
  say(line('set NAME VALUE  change a setting'));
  say(line('status          format, counters, load and memory'));
  say(line('selftest        read the pins back, and look for stuck or bridged lines'));
  if (BOARD === BoardChoice.Hdmi) say(line('monitor         what the monitor takes, from its EDID'));
  if (HAS_OUTPUT_CHIP) say(line('register RR [VV]  read or write a register of the output chip, in hex'));
  say(line('save            keep the settings across power-off'));
  say(line('load ...        take an app; linecast load uses it'));
  say(line('capture ...     read the pins back; linecast capture uses it'));
  say(line('defaults        go back to the settings of the build'));
  say(line('reboot          restart'));
  say(line('bootsel         restart as a USB drive, for new firmware'));
  return true;
}

export function restart(toBootsel: bool): bool {
  say(line('ok'));
  if (toBootsel) bootsel();
  else reboot();
  return true;
}

function hasNoArguments(scanner: Scanner): bool {
  if (scanner.skipSpaces().atEnd) return true;
  complain('too many words for ').add(name);
  return false;
}

function helpCommand(scanner: Scanner): bool {
  if (scanner.skipSpaces().atEnd) return showHelp();
  if (scanner.word(name).is('set') && scanner.skipSpaces().atEnd) return showSetHelp();
  return fail('too many words for help');
}

/** Returns false, with a complaint, if the command fails. */
export function runCommand(scanner: Scanner): bool {
  scanner.word(name);
  if (name.positionIn('set defaults') >= 0) cancelLoad();
  if (name.is('set')) return setCommand(scanner);
  if (name.is('get')) return getCommand(scanner);
  if (name.is('load')) return loadCommand(scanner);
  if (name.is('capture')) return captureCommand(scanner);
  if (name.is('save')) return hasNoArguments(scanner) && saveCommand();
  if (name.is('selftest')) return hasNoArguments(scanner) && runSelfTest();
  if (name.is('status')) return hasNoArguments(scanner) && showStatus();
  if (name.is('help')) return helpCommand(scanner);
  if (name.is('defaults')) return hasNoArguments(scanner) && restoreDefaults();
  if (name.is('reboot')) return hasNoArguments(scanner) && restart(false);
  if (name.is('bootsel')) return hasNoArguments(scanner) && restart(true);
  if (BOARD === BoardChoice.Hdmi && name.is('monitor')) return hasNoArguments(scanner) && showMonitor();
  if (HAS_OUTPUT_CHIP && name.is('register')) return registerCommand(scanner);
  complain('unknown command "').add(name).put('"; try help');
  return false;
}
