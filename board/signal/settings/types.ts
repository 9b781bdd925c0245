interface Described {
  /** The flag, the key in a config file and the name on the console. */
  name: string;
  help: string;
  /** Given when the image is built; the console can read it but not set it. */
  builtIn?: boolean;
  /** A change of it stops the clock and starts again at line 1. Any other setting changes at a frame boundary. */
  restarts?: boolean;
}

/** One of a list of words. The first is the default. */
export interface ChoiceSetting extends Described {
  choices: readonly string[];
}

/** Text that the firmware parses. */
export interface TextSetting extends Described {
  placeholder: string;
  initial: string;
  maxBytes: number;
}

export type Setting = ChoiceSetting | TextSetting;
