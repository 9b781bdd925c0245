// Chooses the settings to start with. Whatever is in flash, it ends with a legal signal.
import { START_FAULT, START_WATCHDOG } from '../../build/generated/board';
import { PatternChoice } from '../../build/generated/settings';
import { holdApp } from './app/lifecycle';
import { startCause } from './chip';
import { totals } from './counters';
import { showSettings } from './output';
import { problem } from './problem';
import { line, notify } from './reply';
import { checkSettings } from './rules/check';
import { firstCount } from './rules/signal';
import { assignBuildSettings, loadBuildSettings } from './settings/built-in';
import { assignSavedSettings, savedByThisBuild } from './settings/saved';
import { choice, resetSettings, Setting, setChoice } from './settings/values';

function tryToShow(what: string): bool {
  if (checkSettings() && showSettings()) return true;
  notify(line('# error: cannot use ').put(what).put(': ').add(problem));
  return false;
}

/** Saved settings outlast new firmware, but what its build names outright wins until they are saved again. */
function showSaved(): bool {
  const builtPattern = choice(Setting.Pattern);
  if (!assignSavedSettings()) return false;
  if (!savedByThisBuild()) assignBuildSettings();
  if (tryToShow('the saved settings')) return true;
  // They may ask for a picture or an app that is no longer here, which is no reason to lose the rest.
  if (choice(Setting.Pattern) !== builtPattern) {
    setChoice(Setting.Pattern, builtPattern);
    if (checkSettings() && showSettings()) return true;
  }
  loadBuildSettings();
  return false;
}

/** A board that cannot show its picture keeps the rest of its settings, so that a monitor stays locked. */
function showWithoutPicture(): bool {
  if (choice(Setting.Pattern) !== PatternChoice.Image) return false;
  setChoice(Setting.Pattern, PatternChoice.Bars100);
  return checkSettings() && showSettings();
}

export function startUp(): void {
  // If a stored app brought the board down, starting it again would do so for ever.
  holdApp(startCause() === START_FAULT || startCause() === START_WATCHDOG);
  loadBuildSettings();
  totals.frames = max<i64>(firstCount(), 0);
  if (!showSaved() && !tryToShow('the settings of the build') && !showWithoutPicture()) {
    resetSettings();
    showSettings();
  }
  holdApp(false);
}
