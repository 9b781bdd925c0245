// Sine waves and pulses, for frequency response and delay.
import { SINE_BITS } from '../../../../build/generated/tables';
import { sine } from '../../../common/sine';
import { Component } from '../../../common/video/colour';
import { BLACK, NO_COLOUR } from '../../../common/video/words';
import { raster } from '../../shared/raster';
import {
  BELL_BITS,
  bell,
  brush,
  brushShape,
  brushShow,
  clearTo,
  fillGrey,
  PULSE_WIDTH,
  pulse,
  SUBSAMPLES,
  whiteLine,
} from '../brush';
import { canvasAt, paintFill } from '../canvas';
import { HIGHEST_CHROMA } from './levels';

const CHROMA_RANGE: i32 = 896;
/** Peak amplitudes, in percent of 700 mV. Chroma's stays inside the R'G'B' gamut on mid grey. */
const LUMA_PERCENT: i32 = 30;
const CHROMA_PERCENT: i32 = 20;
const BOWTIE_PERCENT: i32 = 25;
/** A luma wave fades in and out over this many samples. */
const FADE_SAMPLES: i32 = 10;
const AMPLITUDE_BITS: i32 = 4;

const BURST_KHZ: usize = memory.data<u16>([500, 1000, 2000, 4000, 4800, 5800, 7400]);
const BURSTS: i32 = 7;
/** Phase steps, where 2^32 is a turn. */
const TENTH_OF_SAMPLE_RATE: u32 = 429496730;
const SWEEP_TENTHS: i32 = 4;
const BOWTIE_LUMA_KHZ: i32 = 500;
const BOWTIE_CHROMA_KHZ: i32 = 502;
/** The null moves this far for 20 ns of delay. */
const BOWTIE_MARKER_NS: i32 = (20 * BOWTIE_CHROMA_KHZ) / (BOWTIE_CHROMA_KHZ - BOWTIE_LUMA_KHZ);

function nominalRateHz(): u64 {
  return raster.format.patternRateHz;
}

/** How many of the bursts lie below half the sample rate. */
function burstCount(): i32 {
  let count = BURSTS;
  while (count > 1 && 2000 * i32(load<u16>(BURST_KHZ + 2 * (count - 1))) >= raster.format.patternRateHz) count--;
  return count;
}

function phaseStep(kilohertz: i32): u32 {
  return u32((u64(1000 * kilohertz) << 32) / nominalRateHz());
}

function subsamplesOf(nanoseconds: i32): i32 {
  return i32((u64(nanoseconds * SUBSAMPLES) * nominalRateHz() + 500000000) / 1000000000);
}

/** 1 for luma and 2 for chroma, which has half the bandwidth. */
function slowness(component: Component): i32 {
  return component === Component.Y ? 1 : 2;
}

/** Adds a sine to the canvas. Its phase is 0 at sample `zero`, where its step is `step`; the step grows by `chirp`. */
function addWave(component: Component, left: i32, right: i32, percent: i32, zero: i32, step: u32, chirp: u32): void {
  const range = component === Component.Y ? brush.white - BLACK : CHROMA_RANGE;
  const amplitude = ((range * percent) << AMPLITUDE_BITS) / 100;
  const fade = brush.isHard ? 0 : FADE_SAMPLES * slowness(component);
  for (let x = left; x < right; x++) {
    const fading = fade - min(x - left, right - 1 - x);
    const size = fading > 0 ? (amplitude * bell(fading, fade)) >> BELL_BITS : amplitude;
    const age = u32(x - zero);
    const wave = size * (sine(age * (step + age * (chirp / 2))) >> (SINE_BITS - BELL_BITS));
    const bits = AMPLITUDE_BITS + BELL_BITS;
    store<u16>(canvasAt(component, x), i32(load<u16>(canvasAt(component, x))) + ((wave + (1 << (bits - 1))) >> bits));
  }
}

/** Equal packets between `left` and `right`, on a canvas of mid grey. */
export function addBursts(component: Component, left: i32, right: i32, first: i32): void {
  const count = burstCount() - first;
  const pitch = (right - left) / count;
  const percent = component === Component.Y ? LUMA_PERCENT : CHROMA_PERCENT;
  for (let burst = 0; burst < count; burst++) {
    const start = left + burst * pitch;
    const step = phaseStep(load<u16>(BURST_KHZ + 2 * (first + burst))) / slowness(component);
    addWave(component, start, start + pitch - pitch / 16, percent, start, step, 0);
  }
}

/** Luma has the upper two thirds of the picture, and chroma the rest. */
function chromaTop(): i32 {
  return (2 * brush.rows) / 3;
}

function fillChroma(left: i32, right: i32, percent: i32): void {
  const code = NO_COLOUR + (CHROMA_RANGE * percent) / 100;
  paintFill(Component.Cb, left, right, code);
  paintFill(Component.Cr, left, right, code);
}

/** A flag at the start of the line marks the packets' amplitude. */
export function drawMultiburst(): void {
  const flag = brush.width / 24;
  clearTo(50);
  fillGrey(0, flag, 50 + LUMA_PERCENT);
  fillGrey(flag, 2 * flag, 50 - LUMA_PERCENT);
  brushShape();
  addBursts(Component.Y, (5 * flag) / 2, brush.width, 0);
  brushShow(0, chromaTop());

  clearTo(50);
  fillChroma(0, flag, CHROMA_PERCENT);
  fillChroma(flag, 2 * flag, -CHROMA_PERCENT);
  brushShape();
  addBursts(Component.Cb, (5 * flag) / 2, brush.width, 0);
  addBursts(Component.Cr, (5 * flag) / 2, brush.width, 0);
  brushShow(chromaTop(), brush.rows);
}

/** The sweep takes the middle 15/16 of the line, and a scale marks each tenth of the sample rate. */
export function drawSweep(): void {
  const left = brush.width / 32;
  const length = brush.width - 2 * left;
  const chirp = (SWEEP_TENTHS * TENTH_OF_SAMPLE_RATE) / length;
  clearTo(50);
  addWave(Component.Y, left, brush.width, LUMA_PERCENT, left, 0, chirp);
  brushShow(0, chromaTop());

  clearTo(50);
  addWave(Component.Cb, left, brush.width, CHROMA_PERCENT, left, 0, chirp / 2);
  addWave(Component.Cr, left, brush.width, CHROMA_PERCENT, left, 0, chirp / 2);
  brushShow(chromaTop(), brush.rows);

  clearTo(0);
  for (let tenth = 0; tenth <= SWEEP_TENTHS; tenth++) whiteLine(left + (tenth * length) / SWEEP_TENTHS);
  brushShow(chromaTop() - brush.rows / 24, chromaTop());
}

/** A pulse a quarter of the way along the line, and its inverse in the middle of the bar. */
function addPulses(component: Component): void {
  const pulseNs = raster.format.pulseNs;
  const width = slowness(component) * (pulseNs > 0 ? subsamplesOf(pulseNs) : PULSE_WIDTH);
  const before = brush.width / 4;
  const inside = (5 * brush.width) / 8;
  const ground = load<u16>(canvasAt(component, before));
  pulse(component, before * SUBSAMPLES, width, load<u16>(canvasAt(component, inside)));
  pulse(component, inside * SUBSAMPLES, width, ground);
}

export function drawPulseAndBar(): void {
  clearTo(0);
  fillGrey(brush.width / 2, (3 * brush.width) / 4, 100);
  brushShape();
  addPulses(Component.Y);
  brushShow(0, chromaTop());

  clearTo(50);
  fillChroma(brush.width / 2, (3 * brush.width) / 4, CHROMA_PERCENT);
  brushShape();
  addPulses(Component.Cb);
  addPulses(Component.Cr);
  brushShow(chromaTop(), brush.rows);
}

export function drawBowtie(): void {
  const middle = brush.width / 2;
  clearTo(50);
  for (let component = Component.Y; component <= Component.Cr; component++) {
    const step = phaseStep(component === Component.Y ? BOWTIE_LUMA_KHZ : BOWTIE_CHROMA_KHZ);
    addWave(component, 0, brush.width, BOWTIE_PERCENT, middle, step, 0);
  }
  brushShow(0, brush.rows);

  clearTo(50);
  const ground = i32(load<u16>(canvasAt(Component.Y, 0)));
  const count = (middle * SUBSAMPLES - PULSE_WIDTH) / subsamplesOf(BOWTIE_MARKER_NS);
  for (let marker = -count; marker <= count; marker++) {
    const offset = subsamplesOf(abs(marker) * BOWTIE_MARKER_NS);
    const height = (brush.white - BLACK) / (marker === 0 ? 5 : 10);
    pulse(Component.Y, middle * SUBSAMPLES + (marker < 0 ? -offset : offset), PULSE_WIDTH, ground + height);
  }
  brushShow((5 * brush.rows) / 6, brush.rows);
}

export function drawCositingPulse(): void {
  const middle = brush.width / 2;
  clearTo(0);
  whiteLine(middle);
  for (let component = Component.Cb; component <= Component.Cr; component++) {
    pulse(component, middle * SUBSAMPLES, brush.isHard ? SUBSAMPLES : 2 * PULSE_WIDTH, HIGHEST_CHROMA);
  }
  brushShow(0, brush.rows);
}
