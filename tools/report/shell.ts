import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { causeOf, InputError } from '../common/errors.ts';
import { packagePath } from '../common/paths.ts';
import { type Content, embedJson, Html, html } from './html.ts';
import { type Fact, facts } from './parts.ts';
import { BASE_STYLE } from './style.ts';

export interface Page {
  /** What was measured, such as the capture's file name. */
  title: string;
  /** Shown beside the title: a `badge`. */
  verdict?: Content;
  facts?: readonly Fact[];
  /** Everything under the masthead. `<main class="panels">` lays panels out in a grid. */
  body: Content;
  /** The page's own CSS, after the shared sheet. */
  style?: string;
  /** The page's one script; see `pageScript`. */
  script?: string;
  /** Embedded as JSON in the element with the id `data`. */
  data?: unknown;
  /** Lets the script talk to the server that the page came from. */
  isServed?: boolean;
}

/** The bundle of FOLDER/page/main.ts, anywhere under tools/. */
export function pageScript(folder: string): string {
  const path = packagePath('dist/pages', `${folder}.js`);
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${causeOf(error)}; run "npm run build"`);
  }
}

/** Nothing may be fetched from elsewhere, and no script may run but the one that was hashed here. */
function securityPolicy(script: string | undefined, isServed = false): string {
  const scripts = script ? `'sha256-${createHash('sha256').update(script).digest('base64')}'` : "'none'";
  return `default-src 'none'; ${isServed ? "connect-src 'self'; " : ''}script-src ${scripts}; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'`;
}

/** One HTML file that needs nothing else. */
export function renderPage(page: Page): string {
  // Either sequence would change where the HTML parser ends the element; \x3c means the same to JavaScript.
  const script = page.script?.replace(/<(?=\/script|!--)/gi, '\\x3c');
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${securityPolicy(script, page.isServed)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${page.title} · linecast</title>
<link rel="icon" href="data:,">
<style>${new Html(BASE_STYLE + (page.style ?? ''))}</style>
</head>
<body>
<header class="masthead"><span class="brand">linecast</span><h1 title="${page.title}">${page.title}</h1>${page.verdict}${page.facts && facts(page.facts)}</header>
${page.body}
${page.data !== undefined && html`<script type="application/json" id="data">${embedJson(page.data)}</script>`}
${script && html`<script>${new Html(script)}</script>`}
</body>
</html>
`.markup;
}
