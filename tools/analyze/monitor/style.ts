export const MONITOR_STYLE = `
body { display: flex; flex-direction: column; height: 100vh; min-width: 1100px; min-height: 600px; }
.masthead .facts { flex: none; gap: 16px; }
.toolbar { display: flex; align-items: center; gap: 10px; padding: 6px 7px 0 12px; white-space: nowrap; }
.toolbar label { color: var(--muted); font-size: 12px; }
.toolbar .steps { display: flex; align-items: center; gap: 3px; }
.toolbar input { width: 66px; padding-right: 2px; font-family: var(--mono); }
#readout { flex: 1; overflow: hidden; color: var(--muted); font: 12px var(--mono); text-overflow: ellipsis; white-space: pre; }
#readout b { color: var(--text); font-weight: 400; }

.tiles { display: grid; flex: 1; gap: 6px; min-height: 0; padding: 6px;
  grid-template: repeat(2, minmax(0, 1fr)) / minmax(0, 34fr) minmax(480px, 40fr) minmax(316px, 26fr); }
.tiles:has(.enlarged) { grid-template: minmax(0, 1fr) / minmax(0, 1fr); }
.tiles:has(.enlarged) > :not(.enlarged) { display: none; }
.tile:focus { outline: none; }
.tile:focus-within { border-color: color-mix(in srgb, var(--cursor) 60%, var(--border)); }
.tile > header { gap: 0; padding: 0 3px 0 0; }
.tile .aside, .tile .controls { display: flex; align-items: center; gap: 3px; }
.tile .aside :is(button, select) { padding: 0 4px; }
.tile .aside select { padding: 0; }
.tile .key { padding: 0 1px 0 7px; color: var(--muted); font: 10px var(--mono); }
.tile [role=tablist] { display: flex; }
.tile [role=tab] { height: 28px; padding: 0 5px; border: 0; border-radius: 0; background: none; color: var(--muted);
  font-weight: 600; }
.tile [role=tab][aria-selected=true] { box-shadow: inset 0 -2px var(--cursor); color: var(--text); }
.tile > .body { overflow: hidden; }
.display { display: flex; height: 100%; background: var(--screen); }
.remade { display: contents; }
.display > *, .display > .remade > * { flex: 1; min-width: 0; min-height: 0; }
.display .screen { position: relative; width: auto; cursor: crosshair; touch-action: none; }
.screen canvas { position: absolute; width: 100%; height: 100%; }
#audio .screen { cursor: default; }
#audio .levels { flex: 1.15; }

.scroll { overflow: auto; overflow-anchor: none; }
.display :is(th, td) { padding: 2px 6px; }
.display td { font-size: 12px; }
.display p, .display ul { margin: 8px; color: var(--muted); font-size: 12px; }
.display ul { padding-left: 16px; }
.display h3 { margin: 10px 8px 4px; font-size: 12px; }
.display tr[data-row] { cursor: pointer; }
.display tr[data-row]:hover { background: var(--panel); }
.display tr[aria-selected=true] { background: color-mix(in srgb, var(--cursor) 22%, var(--screen)) !important; }
.tight { white-space: nowrap; }
.error { color: var(--fail); }
.warning { color: var(--warn); }
.good { color: var(--pass); }

.long table { table-layout: fixed; }
.long tbody tr { border: 0; }
.display .long th { height: 20px; }
.display .long td { height: 18px; padding: 0 0 0 6px; overflow: hidden; font: 12px/18px var(--mono); text-overflow: ellipsis;
  white-space: pre; }
.long tr.error { box-shadow: inset 3px 0 var(--fail); color: var(--fail) !important; }
.long tr.warning { box-shadow: inset 3px 0 var(--warn); color: var(--warn) !important; }

#words th:is(:nth-child(1), :nth-child(4)) { width: 43px; }
#words th:nth-child(2) { width: 27px; }
#words th:nth-child(3) { width: 36px; }
#words th:nth-child(5) { width: 88px; }
#words td:is(:nth-child(1), :nth-child(5)), #words :is(.blanking, .missing) { color: var(--muted); }
#words .timing { color: var(--scale); }
#words .line-id { color: #7fd6d6; }
#words .packet { color: #d3a6ff; }
.caption { margin-right: 6px; }

#errors .totals { display: flex; flex-wrap: wrap; gap: 0 14px; margin: 5px 6px; }
#errors tr { scroll-margin-top: 22px; }
#errors .message { width: 100%; overflow-wrap: anywhere; }

#packets .lists { display: flex; flex-direction: column; }
#packets .kinds { flex: none; max-height: 55%; }
#packets .kinds td { padding-block: 0; }
#packets .long { flex: 1; border-top: 1px solid var(--border); }
#packets .long th:not(:last-child) { width: 43px; }
#packets .detail { flex: 0 0 46%; border-left: 1px solid var(--border); }
#packets .detail h3 { margin-top: 5px; }
#packets .facts { gap: 4px 14px; margin: 6px 8px; }
#packets .words { display: flex; flex-wrap: wrap; margin: 0 5px 6px; }
#packets .words button { height: 18px; padding: 0 3px; border-color: transparent; background: none; font-family: var(--mono); }
#packets .words .header { color: #d3a6ff; }

dialog { padding: 0 0 8px; border: 1px solid var(--border); border-radius: 4px; background: var(--panel); color: inherit; }
dialog::backdrop { background: #000a; }
dialog :is(th, td) { padding: 4px 14px; }
dialog form { margin: 8px 14px 0; text-align: right; }
`;
