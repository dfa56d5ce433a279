// Turns numbers, times and events into the texts that the page shows.

const WHOLE = new Intl.NumberFormat(undefined, { maximumFractionDigits: 0 });
const TENTHS = new Intl.NumberFormat(undefined, { maximumFractionDigits: 1 });
const TIME = new Intl.DateTimeFormat(undefined, { hour: '2-digit', minute: '2-digit', second: '2-digit', hourCycle: 'h23' });
const DATE = new Intl.DateTimeFormat(undefined, { month: 'short', day: 'numeric' });

export function number(value) {
  return (Math.abs(value) < 10 ? TENTHS : WHOLE).format(value);
}

export function counted(count, noun) {
  return `${number(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function decibels(value) {
  return String(Math.round(value)).replace('-', '−');
}

export function clockTime(time) {
  return TIME.format(new Date(time));
}

/** Formats a time, with its date unless that is today. */
export function dateTime(time) {
  const date = new Date(time);
  return date.toDateString() === new Date().toDateString() ? clockTime(time) : `${DATE.format(date)}, ${clockTime(time)}`;
}

/** Formats the age of a time. The value of now comes from the gateway, because the browser's clock may differ. */
export function ago(time, now) {
  const seconds = (now - new Date(time).getTime()) / 1000;
  const unit = [[86400, 'd'], [3600, 'h'], [60, 'min'], [1, 's']].find(([length]) => seconds >= length);
  return seconds < 2 ? 'now' : `${Math.floor(seconds / unit[0])} ${unit[1]} ago`;
}

export function identity(epc) {
  return epc?.elementString ?? epc?.uri ?? '';
}

export function antennaName(reader, antenna) {
  return antenna ? `${reader} · antenna ${antenna}` : reader;
}

/** Returns the text and the colour tone of an event. An event of an unknown type shows the name of its type. */
export function describeEvent(event) {
  switch (event.type) {
    case 'arrived': return { text: `Arrived in ${event.zone}`, tone: 'good' };
    case 'moved': return { text: `Moved from ${event.fromZone} to ${event.zone}`, tone: 'accent' };
    case 'passed': return { text: `Passed from ${event.fromZone} to ${event.zone}`, tone: 'accent' };
    case 'departed': return { text: `Departed from ${event.zone}`, tone: 'neutral' };
    case 'read': return { text: `Read by ${antennaName(event.reader, event.antenna)}`, tone: 'neutral' };
    case 'round': return { text: `${event.reader} found ${counted(event.tags.length, 'tag')}`, tone: 'neutral' };
    case 'input': return { text: `Input ${event.pin} of ${event.reader} turned ${event.on ? 'on' : 'off'}`, tone: 'neutral' };
    case 'linkUp': return { text: `${event.reader} came online`, tone: 'good' };
    case 'linkDown': return { text: `${event.reader} went offline`, tone: 'bad' };
    default: return { text: `${event.type} on ${event.reader}`, tone: 'neutral' };
  }
}
