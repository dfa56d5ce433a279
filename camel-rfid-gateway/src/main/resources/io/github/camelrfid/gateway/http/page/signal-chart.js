// Draws one tag's signal over time, with a line for each antenna and a mark for each event.

import { clockTime, decibels, describeEvent } from './format.js';
import uPlot from './uplot.js';

const HEIGHT = 230;
const PIXELS_PER_POINT = 6;
const COLOURS = 8;
const FONT = '11px system-ui, sans-serif';

/** A line breaks where an antenna has not read the tag for this long. */
const GAP_MILLIS = 3000;

/** Returns the CSS variable of the colour, and whether the line is dashed, for the antenna at this index. */
export function lineStyle(index) {
  return { colour: `--series-${index % COLOURS}`, dashed: index >= COLOURS };
}

function cssColour(variable) {
  return window.getComputedStyle(document.documentElement).getPropertyValue(variable).trim();
}

export class SignalChart {
  constructor(element) {
    this.element = element;
    this.plot = null;
    this.events = [];
    this.range = [0, 1];
  }

  /** Shows the reads of each antenna between two times in milliseconds. */
  draw(antennas, events, from, to) {
    const width = this.element.clientWidth;
    const step = Math.ceil(((to - from) * PIXELS_PER_POINT) / width);
    const tables = antennas.map((antenna) => averaged(antenna.reads, from, step));
    this.events = events;
    this.range = [from, to];
    if (this.plot?.series.length !== antennas.length + 1) {
      this.plot?.destroy();
      this.plot = new uPlot(this.options(antennas.length, width), [[], ...antennas.map(() => [])], this.element);
    }
    if (this.plot.width !== width) {
      this.plot.setSize({ width, height: HEIGHT });
    }
    // The first data set has only the start and end times, so that a chart without reads still has its axes.
    this.plot.setData(uPlot.join([[[from, to]], ...tables]));
  }

  options(lines, width) {
    const axis = { font: FONT, stroke: () => cssColour('--muted'), ticks: { show: false } };
    const grid = { width: 1, stroke: () => cssColour('--line') };
    const series = Array.from({ length: lines }, (unused, index) => {
      const { colour, dashed } = lineStyle(index);
      const stroke = () => cssColour(colour);
      const points = { show: false, filter: isolatedPoints, size: 5, width: 0, fill: stroke };
      return { stroke, width: 2, dash: dashed ? [6, 4] : [], points };
    });
    return {
      width,
      height: HEIGHT,
      ms: 1,
      padding: [22, 24, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: { x: { range: () => this.range }, y: { range: (plot, min, max) => signalRange(min, max) } },
      axes: [
        { ...axis, size: 28, space: 90, grid: { show: false }, values: (plot, times) => times.map((time) => clockTime(time)) },
        { ...axis, size: 42, incrs: [5, 10, 20, 50], grid, values: (plot, values) => values.map((value) => decibels(value)) },
      ],
      series: [{}, ...series],
      hooks: { draw: [(plot) => this.drawEvents(plot)] },
    };
  }

  drawEvents(plot) {
    const { ctx, bbox } = plot;
    const scale = window.devicePixelRatio;
    let freeFrom = 0;
    ctx.save();
    ctx.font = `600 ${11 * scale}px system-ui, sans-serif`;
    ctx.textAlign = 'center';
    ctx.textBaseline = 'bottom';
    ctx.lineWidth = scale;
    ctx.setLineDash([3 * scale, 3 * scale]);
    for (const event of this.events) {
      const x = Math.round(plot.valToPos(Date.parse(event.time), 'x', true));
      const { tone } = describeEvent(event);
      const half = ctx.measureText(event.type).width / 2;
      ctx.strokeStyle = ctx.fillStyle = cssColour(tone === 'neutral' ? '--muted' : `--${tone}`);
      ctx.beginPath();
      ctx.moveTo(x, bbox.top);
      ctx.lineTo(x, bbox.top + bbox.height);
      ctx.stroke();
      if (x - half >= freeFrom) {
        ctx.fillText(event.type, x, bbox.top - 4 * scale);
        freeFrom = x + half + 6 * scale;
      }
    }
    ctx.restore();
  }
}

/**
 * Returns the indexes of the chart's points that have a gap on both sides. Such a point is drawn as a dot, because no
 * line reaches it.
 */
function isolatedPoints(plot, seriesIndex) {
  const values = plot.data[seriesIndex];
  const own = [...values.keys()].filter((index) => values[index] !== undefined);
  const hasValue = (position) => typeof values[own[position]] === 'number';
  return own.filter((unused, position) => hasValue(position) && !hasValue(position - 1) && !hasValue(position + 1));
}

/**
 * Returns the range of the signal axis, rounded outwards to multiples of 10 dBm. It always includes -70 to -40 dBm, so
 * that small changes do not look large.
 */
function signalRange(min, max) {
  return [Math.min(-70, Math.floor(((min ?? -70) - 1) / 10) * 10), Math.max(-40, Math.ceil(((max ?? -40) + 1) / 10) * 10)];
}

/**
 * Groups the reads into intervals of 'step' milliseconds, and returns each interval's time and mean signal. A null is
 * inserted where there was no read for a while, so that the chart's line breaks there.
 */
function averaged(reads, from, step) {
  const steps = new Map();
  for (const { time, rssi } of reads) {
    if (time >= from && rssi !== null) {
      const start = Math.round(time / step) * step;
      const { sum, count } = steps.get(start) ?? { sum: 0, count: 0 };
      steps.set(start, { sum: sum + rssi, count: count + 1 });
    }
  }
  const times = [];
  const values = [];
  for (const [time, { sum, count }] of [...steps].sort((a, b) => a[0] - b[0])) {
    const previous = times[times.length - 1] ?? time;
    if (time - previous > GAP_MILLIS + step) {
      times.push(previous + step);
      values.push(null);
    }
    times.push(time);
    values.push(sum / count);
  }
  return [times, values];
}
