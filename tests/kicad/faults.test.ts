// Each check must find a fault that is planted for it. A misspelt rule would otherwise turn them all off unseen.
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { HDMI_BOARD } from '../../board/circuits/hdmi/board.ts';
import { VIA } from '../../board/circuits/routed/layout.ts';
import { writeProject } from '../../tools/circuits/pcb/build.ts';
import { checkProject } from '../../tools/circuits/pcb/checks.ts';
import { fillPours } from '../../tools/circuits/pcb/kicad.ts';
import { projectFiles } from '../../tools/circuits/pcb/project.ts';
import { scratchFolder } from '../support/cli.ts';
import { requireProgram } from '../support/programs.ts';

const scratch = scratchFolder();

function altered(change) {
  const board = structuredClone(HDMI_BOARD);
  const routeFrom = (pad) => board.layout.routes.find(({ path }) => path[0] === pad);
  change(board, routeFrom);
  return board;
}

function edit(name, change) {
  const path = scratch('faulty', name);
  const text = readFileSync(path, 'utf8');
  expect(change(text), `the edit of ${name}`).not.toBe(text);
  writeFileSync(path, change(text));
}

function findingsWithFaults() {
  const board = altered(({ layout }, routeFrom) => {
    layout.routes.splice(layout.routes.indexOf(routeFrom('A1.GP9')), 1);
    layout.routes.push({ path: ['R103.1', [31.67, 64.5]] }, { path: ['R105.1', [31.67, 63.75]] });
    routeFrom('U1.TX2+').path.splice(3, 0, { x: 84 }, { by: [0.5, -0.5] }, { by: [0.5, 0.5] });
    routeFrom('U1.TX1+').width = 0.15;
    routeFrom('U1.TX0+').path.splice(3, 0, { x: 83.6 }, { by: [0.1, -0.1] }, { x: 85.9 }, { by: [0.1, 0.1] });
    layout.routes.push({ path: [[84.9, 47.675], VIA], net: 'TXC_N' });
    routeFrom('R121.2').path.splice(2, 1, { y: 13 }, { x: 10 });
    layout.pours.push({
      net: '+3V3',
      layer: 'In1.Cu',
      corners: [
        [84, 40],
        [85, 40],
        [85, 43],
        [84, 43],
      ],
    });
    layout.placements.R50.at = [20.8, 6];
  });
  writeProject(board, scratch('faulty'));
  edit('hdmi.kicad_pcb', (text) => text.replace('(layer "B.Cu")\n', '(layer "In2.Cu")\n'));
  // Poured without the custom rules, the copper comes too near the pairs and the screws.
  const rules = readFileSync(scratch('faulty', 'hdmi.kicad_dru'), 'utf8');
  edit('hdmi.kicad_dru', () => '(version 1)');
  fillPours(scratch('faulty'), 'hdmi');
  edit('hdmi.kicad_dru', () => rules);
  edit('hdmi.kicad_sch', (text) =>
    text.replace('(label "Y4"', '(label "Y5"').replace('(label "BUF_Y1"', '(label "BUF_Y2"'),
  );
  edit('hdmi.kicad_sch', (text) => text.replace(/\(no_connect .*\n/, '').replace('"Value" "887R"', '"Value" "878R"'));
  return checkProject(board, scratch('faulty')).map(({ check, type, message }) => `${check} ${type} ${message}`);
}

let findings;

test.for([
  ['a missing track', /^DRC unconnected_items .*GP9/],
  ['a short', /^DRC (shorting_items|tracks_crossing) .*GP[345]/],
  ['parts that collide', /^DRC courtyards_overlap .*R50/],
  ['skew in a pair', /^DRC skew_out_of_range .*TX2/],
  ['a thin track in a pair', /^DRC track_width .*TX1_P/],
  ['a pair that drifts apart', /^pairs wrong_gap .*TX0/],
  ['a via in a pair', /^DRC too_many_vias .*TXC_N/],
  ['a pour beside a pair', /^DRC clearance .*pours keep away/],
  ["copper under a screw's head", /^DRC hole_clearance .*screw/],
  ['a long bus line', /^DRC length_out_of_range .*C9/],
  ['a track in a plane', /^DRC items_not_allowed .*In2/],
  ['a slot in the plane beneath a pair', /^pairs broken_plane .*TX2_P/],
  ['an open pin', /^ERC pin_not_connected/],
  ['two outputs joined', /^ERC pin_to_pin .*U2/],
  ['a wire that differs between schematic and board', /^parity net_conflict .*Y4/],
  ['a value that differs between schematic and board', /^parity footprint_symbol_mismatch .*R3/],
])('the checks find %s', ([, pattern], context) => {
  requireProgram(context, 'kicad-cli');
  findings ??= findingsWithFaults();
  expect(findings).toContainEqual(expect.stringMatching(pattern));
});

describe('the writer refuses', () => {
  test.for([
    ['a via in a pad', ({ layout }) => layout.routes.push({ path: ['U1.EPAD', VIA] }), /in or under pad 65 of U1/],
    [
      'a via under a small part',
      ({ layout }) => layout.routes.push({ path: ['L1.1', layout.placements.L1.at, VIA] }),
      /under L1/,
    ],
    ['a route between two nets', ({ layout }) => layout.routes.push({ path: ['U1.D8', 'U1.D9'] }), /joins Y2 to Y3/],
    ['a wire between two nets', ({ drawing }) => drawing.wires.push(['U1.D8', 'U1.D9']), /joins .*Y2.*Y3/],
    ['a part with no place', ({ layout }) => delete layout.placements.R3, /R3 has no place/],
  ])('%s', ([, change, message], context) => {
    requireProgram(context, 'kicad-cli');
    expect(() => projectFiles(altered(change))).toThrow(message);
  });
});
