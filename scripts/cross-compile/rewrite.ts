// Changes to other projects' source at build time. One that no longer applies stops the build.

export interface Rewrite {
  /** A string stands for all its occurrences, whatever the spacing within it. */
  from: string | RegExp;
  to: string;
}

function patternOf(from: string | RegExp): RegExp {
  if (from instanceof RegExp) return from;
  return new RegExp(from.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&').replace(/\s+/g, '\\s*'), 'g');
}

/** Applies the rewrites in turn. `origin` names the text in the error. */
export function rewrite(origin: string, text: string, rewrites: Rewrite[]): string {
  return rewrites.reduce((result, { from, to }) => {
    const pattern = patternOf(from);
    if (result.search(pattern) < 0) throw new Error(`${origin} no longer has ${from}, which the build rewrites`);
    return result.replace(pattern, to);
  }, text);
}
