import { PatternChoice, SETTING_COUNT } from '../../../../build/generated/settings';
import { Scanner } from '../../../common/text/text';
import { freeWorkspace, restartTimecode, showSettings } from '../../output';
import { fail, problem } from '../../problem';
import { line, say } from '../../reply';
import { checkSettings } from '../../rules/check';
import { checkRequest, isAskedInVain } from '../../rules/ignored';
import { currentPattern } from '../../rules/signal';
import { readSetting, readValue } from '../../settings/assignments';
import { loadBuildSettings } from '../../settings/built-in';
import { saveSettings } from '../../settings/saved';
import {
  isBuiltIn,
  putName,
  putUsage,
  putValue,
  rememberSettings,
  restoreSettings,
  Setting,
  setChoice,
} from '../../settings/values';

function showSetting(setting: Setting): void {
  say(putValue(putName(line(''), setting).put(': '), setting));
}

export function showSetHelp(): bool {
  for (let setting = 0; setting < SETTING_COUNT; setting++) {
    if (!isBuiltIn(setting)) say(putUsage(putName(line(''), setting).put(': '), setting));
  }
  return true;
}

export function getCommand(scanner: Scanner): bool {
  if (scanner.skipSpaces().atEnd) {
    for (let setting = 0; setting < SETTING_COUNT; setting++) showSetting(setting);
    return true;
  }
  const setting = readSetting(scanner);
  if (setting < 0) return false;
  if (!scanner.skipSpaces().atEnd) return fail('get takes one name');
  showSetting(setting);
  return true;
}

/** Shows the settings as they now are or, if they cannot be shown, goes back to the remembered ones. */
export function commitSettings(restartsTimecode: bool): bool {
  if (!checkSettings()) {
    restoreSettings();
    return false;
  }
  if (restartsTimecode) restartTimecode();
  if (showSettings()) return true;
  restoreSettings();
  if (showSettings()) return false;
  // An upload that was given up has taken the app with it, and the signal may be stopped by now.
  setChoice(Setting.Pattern, PatternChoice.Black);
  showSettings();
  return false;
}

function noteIfIgnored(setting: Setting): void {
  if (!isAskedInVain(setting)) return;
  const note = putName(line('# '), setting).put(' is ignored');
  say(note.put(setting === Setting.Caption ? ' while there is no information strip' : ' in this format'));
}

export function setCommand(scanner: Scanner): bool {
  if (scanner.skipSpaces().atEnd) return fail('set takes a name and a value');
  const setting = readSetting(scanner);
  if (setting < 0) return false;
  if (isBuiltIn(setting)) {
    putName(problem.clear(), setting).put(' is fixed when the firmware is built');
    return false;
  }
  rememberSettings();
  if (!readValue(scanner, setting)) return false;
  if (!checkRequest(setting)) {
    restoreSettings();
    return false;
  }
  if (!commitSettings(setting === Setting.Timecode)) return false;
  if (setting !== Setting.Format && setting !== Setting.Active) noteIfIgnored(setting);
  else for (let other = 0; other < SETTING_COUNT; other++) noteIfIgnored(other);
  return true;
}

export function restoreDefaults(): bool {
  rememberSettings();
  loadBuildSettings();
  return commitSettings(true);
}

export function saveCommand(): bool {
  const hidesPicture = currentPattern() === PatternChoice.Image && freeWorkspace();
  const isSaved = saveSettings();
  if (hidesPicture) showSettings();
  return isSaved;
}
