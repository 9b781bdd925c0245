import { existsSync, readFileSync } from 'node:fs';
import { PATTERNS } from '../../board/signal/patterns.ts';
import { MONITOR_STYLE } from '../analyze/monitor/index.ts';
import { packagePath } from '../common/paths.ts';
import { html, pageScript, renderPage } from '../report/index.ts';
import { PANEL_STYLE } from './style.ts';

/** The manual's pictures of the patterns, which were taken from the pins, by name. */
function thumbnails(): Record<string, string> {
  const paths = PATTERNS.map(({ name }) => [name, packagePath('docs/images/patterns', `${name}.png`)]);
  const pictured = paths.filter(([, path]) => existsSync(path));
  return Object.fromEntries(
    pictured.map(([name, path]) => [name, `data:image/png;base64,${readFileSync(path, 'base64')}`]),
  );
}

/** The page's script builds all that is on it. */
export function panelDocument(): string {
  return renderPage({
    title: 'Panel',
    body: html`<noscript><p>The panel needs JavaScript.</p></noscript>`,
    style: MONITOR_STYLE + PANEL_STYLE,
    script: pageScript('panel'),
    data: thumbnails(),
    isServed: true,
  });
}
