export { type Content, Html, html } from './html.ts';
export { badge, type Column, type Fact, panel, table, type Verdict } from './parts.ts';
export { type Page, pageScript, renderPage } from './shell.ts';
export { COLOURS } from './theme.ts';
