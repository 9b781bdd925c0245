// Joins what each module reports from the chip into one numbered stream of TAP version 13.
import { printable } from '../../common/terminal.ts';

const TEST_PREFIX = '# test: ';

export class TapStream {
  passed = 0;
  failed = 0;
  skipped = 0;

  constructor(private readonly print: (line: string) => void) {
    print('TAP version 13');
  }

  comment(text: string): void {
    this.print(`# ${printable(text)}`);
  }

  point(outcome: 'passed' | 'failed' | 'skipped', name: string): void {
    this[outcome]++;
    const description = printable(name).replace(/[\\#]/g, '\\$&');
    const directive = outcome === 'skipped' ? ' # SKIP' : '';
    this.print(`${outcome === 'failed' ? 'not ok' : 'ok'} ${this.count} - ${description}${directive}`);
  }

  /** A line of the chip's YAML, where a string is quoted but not escaped, and a long one has lost its end. */
  detail(line: string): void {
    const string = /^( {2}[\w ]+: )"(.*?)"?$/s.exec(line);
    this.print(printable(string ? string[1] + JSON.stringify(string[2]) : line));
  }

  failure(name: string, message: string): void {
    this.point('failed', name);
    for (const line of ['  ---', `  message: "${message}"`, '  ...']) this.detail(line);
  }

  bailOut(cause: string): void {
    this.print(`Bail out! ${printable(cause)}`);
  }

  end(): void {
    this.print(`1..${this.count}`);
    this.comment(`${this.passed} passed, ${this.failed} failed, ${this.skipped} skipped`);
  }

  private get count(): number {
    return this.passed + this.failed + this.skipped;
  }
}

/** Follows one spec file's lines, which firmware/target-test/spec/tap.ts writes. */
export class SpecReader {
  testsBegun = 0;
  /** The test that has begun and has no result yet. */
  private openTest: string | undefined;
  /** Whether the last thing heard of was a test, which may still be running after it has failed. */
  private mayBeInTest = false;

  constructor(
    private readonly tap: TapStream,
    private readonly specName: string,
  ) {}

  take(line: string): void {
    if (line.startsWith(TEST_PREFIX)) {
      this.testsBegun++;
      this.openTest = line.slice(TEST_PREFIX.length);
      this.mayBeInTest = true;
    } else if (line === 'not ok') {
      this.tap.point('failed', this.closeTest());
    } else if (line === 'ok' || line === 'ok # SKIP') {
      this.tap.point(line === 'ok' ? 'passed' : 'skipped', this.closeTest());
      this.mayBeInTest = false;
    } else if (line.startsWith('  ')) {
      this.tap.detail(line);
    } else {
      this.tap.comment(line);
    }
  }

  /** Reports why the module stopped early. Returns whether a new run could get past that place. */
  stopped(cause: string): boolean {
    const canGoOn = this.mayBeInTest;
    if (canGoOn && this.openTest === undefined) this.tap.comment(`then ${cause}`);
    else this.tap.failure(this.closeTest(), cause);
    this.mayBeInTest = false;
    return canGoOn;
  }

  private closeTest(): string {
    const name = `${this.specName}: ${this.openTest ?? '(outside a test)'}`;
    this.openTest = undefined;
    return name;
  }
}
