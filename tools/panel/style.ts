export const PANEL_STYLE = `
body { display: grid; grid-template: auto minmax(0, 1fr) auto / 316px minmax(0, 1fr); min-width: 1240px; min-height: 560px; }
.masthead { position: relative; grid-column: 1 / -1; gap: 10px; height: 43px; }
.masthead h1 { min-width: 0; max-width: 15em; }
.masthead .facts { flex-wrap: nowrap; white-space: nowrap; }
.masthead .acquire { display: flex; gap: 3px; margin-left: 6px; }
#activity { flex: 1; overflow: hidden; color: var(--muted); font-size: 12px; text-overflow: ellipsis; white-space: nowrap; }
#progress { position: absolute; bottom: -1px; left: 0; height: 2px; background: var(--cursor); }

aside { display: flex; flex-direction: column; grid-row: 2 / 4; min-height: 0; border-right: 1px solid var(--border);
  background: var(--panel); }
aside fieldset { min-width: 0; margin: 0; padding: 0; border: 0; }
aside fieldset:disabled :disabled { opacity: 1; }
aside .sections { flex: 1; padding: 2px 10px 10px; overflow-y: auto; }
aside h2 { margin: 12px 0 4px; color: var(--muted); font-size: 10px; font-weight: 600; letter-spacing: .08em;
  text-transform: uppercase; }
.setting { display: grid; grid-template-columns: 112px minmax(0, 1fr); align-items: center; margin-top: 4px; font-size: 12px; }
.setting :is(input, select) { width: 100%; }
.setting input, .setting output { font-family: var(--mono); }
.setting output { overflow-wrap: anywhere; }
.setting.changed > label { color: var(--cursor); }
.setting [aria-invalid=true] { border-color: var(--fail); }
.setting .remark { grid-column: 1 / -1; margin: 2px 0 3px; overflow-wrap: anywhere; }
.remark:empty, #outcome:empty { display: none; }
.hint { margin: 0 0 4px; color: var(--muted); font-size: 11px; }

.gallery { display: grid; grid-template-columns: repeat(4, minmax(0, 1fr)); gap: 3px 2px; margin-top: 6px; }
.gallery button { height: auto; padding: 1px; overflow: hidden; border-color: transparent; background: none; color: var(--muted);
  font-size: 10px; letter-spacing: -.02em; line-height: 13px; text-overflow: ellipsis; }
.gallery button[aria-pressed=true] { border-color: var(--cursor); color: var(--cursor); }
.gallery button[aria-busy=true] { border-color: var(--cursor); border-style: dashed; }
.gallery :is(img, .plain) { display: block; width: 100%; border: 1px solid var(--border); aspect-ratio: 16 / 9; }
.gallery .plain { display: grid; place-items: center; background: var(--screen); font-size: 15px; }

.actions { display: flex; flex-wrap: wrap; gap: 4px; padding: 7px 10px !important; border-top: 1px solid var(--border) !important; }
.actions button { flex: 1 0 30%; }
#outcome { flex: 0 0 100%; order: -1; font-size: 12px; overflow-wrap: anywhere; }

#monitor { position: relative; display: flex; flex-direction: column; min-height: 0; }
#monitor .toolbar { gap: 6px; padding-left: 8px; }
#monitor .toolbar input { width: 62px; }
#monitor #readout { font-size: 11px; letter-spacing: -.02em; }
#monitor .tiles { grid-template: repeat(2, minmax(0, 1fr)) / minmax(0, 1fr) minmax(490px, 1fr); transition: opacity .15s; }
#monitor .tiles:has(.enlarged) { grid-template: minmax(0, 1fr) / minmax(0, 1fr); }
#monitor.stale .tiles { opacity: .6; }
#trouble { position: absolute; z-index: 1; top: 40%; left: 50%; width: max-content; max-width: 80%; padding: 12px 18px;
  border: 1px solid var(--warn); border-radius: 4px; background: var(--panel); overflow-wrap: anywhere; white-space: pre-wrap;
  transform: translate(-50%, -50%); }
#monitor:has(#trouble:not([hidden])) .tiles { opacity: .25; }

#console { display: flex; gap: 6px; height: 92px; padding: 0 6px 6px; }
#console:has(#app pre:not([hidden])) { height: 168px; }
#console > * { flex: 1; }
#console .panel > header { min-height: 25px; padding-block: 1px; }
#console form { flex: 1; }
#console input { width: 100%; height: 20px; font-family: var(--mono); }
#console .body { background: var(--screen); }
#log, #app pre { margin: 0; padding: 2px 8px; font: 12px/1.25 var(--mono); }
#log { overflow-wrap: anywhere; white-space: pre-wrap; }
#log .sent { color: var(--cursor); }
#log .sent::before { content: "> "; }
#log .notice { color: var(--scale); }
#app .path { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
#app .body > p { margin: 4px 8px; color: var(--muted); font-size: 12px; }
`;
