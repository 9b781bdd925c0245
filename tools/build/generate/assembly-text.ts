// Pieces of generated AssemblyScript.

export function constants(values: Record<string, number>): string {
  return Object.entries(values)
    .map(([name, value]) => `export const ${name}: i32 = ${value};`)
    .join('\n');
}

/** A table in static memory. It is lazy, so only a module that reads it pays for it. */
export function table(name: string, type: string, values: readonly number[]): string {
  return `@lazy export const ${name}: usize = memory.data<${type}>([${values.join(', ')}]);`;
}

export function stringConstant(name: string, text: string): string {
  return `@lazy export const ${name}: string = ${JSON.stringify(text)};`;
}

/** `first-count` becomes `FirstCount`; a name that starts with a digit gets an underscore before it. */
export function memberName(name: string): string {
  const joined = name.replace(/(?:^|[^a-z0-9]+)(.)/gi, (_, letter: string) => letter.toUpperCase());
  return /^\d/.test(joined) ? `_${joined}` : joined;
}

export function enumeration(name: string, members: readonly string[]): string {
  return `export const enum ${name} { ${members.map(memberName).join(', ')} }`;
}
