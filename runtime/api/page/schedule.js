// Turns an item's `when` into the fields of a form and into words, and the fields back.

/**
 * An empty text leaves that side open.
 * @typedef {{firstDay: string, lastDay: string, days: string[], start: string, end: string}} Schedule
 */

export const DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
const EARLIEST = "2000-01-01";
const LATEST = "9999-12-31";

/** @type {Schedule} */
export const ALWAYS = { firstDay: "", lastDay: "", days: DAYS, start: "", end: "" };

/**
 * @param {any} when
 * @returns {Schedule | null} null for one that the form cannot hold
 */
export function scheduleOf(when) {
  const { dates = `${EARLIEST} to ${LATEST}`, days = DAYS, time, ...other } = when || {};
  const range = /^(\d{4}-\d\d-\d\d)(?: to (\d{4}-\d\d-\d\d))?$/.exec(dates);
  const hours = time === undefined ? ["", "", ""] : /^(\d\d:\d\d)-(\d\d:\d\d)$/.exec(time);
  const hasPlainDays = Array.isArray(days) && days.every((day) => DAYS.includes(day));
  if (!range || !hours || !hasPlainDays || Object.keys(other).length > 0) {
    return null;
  }
  const lastDay = range[2] || range[1];
  return {
    firstDay: range[1] === EARLIEST ? "" : range[1],
    lastDay: lastDay === LATEST ? "" : lastDay,
    days: DAYS.filter((day) => days.includes(day)),
    start: hours[1],
    end: hours[2] === "24:00" ? "" : hours[2],
  };
}

/** @param {Schedule} schedule */
export function whenOf({ firstDay, lastDay, days, start, end }) {
  if (firstDay && lastDay && lastDay < firstDay) {
    throw new Error("the last day is before the first");
  }
  const when = {
    ...(firstDay || lastDay ? { dates: `${firstDay || EARLIEST} to ${lastDay || LATEST}` } : {}),
    ...(days.length < DAYS.length ? { days } : {}),
    ...(start || end ? { time: `${start || "00:00"}-${end || "24:00"}` } : {}),
  };
  return Object.keys(when).length > 0 ? when : null;
}

/**
 * @param {unknown} when
 * @param {string} today
 */
export function hasEnded(when, today) {
  return ((scheduleOf(when) || ALWAYS).lastDay || LATEST) < today;
}

/** @param {string} day */
export function dayName(day) {
  return day.charAt(0).toUpperCase() + day.slice(1);
}

/** @param {string} date */
function dateInWords(date) {
  const day = new Date(`${date}T12:00`);
  const year = day.getFullYear() === new Date().getFullYear() ? undefined : "numeric";
  return day.toLocaleDateString([], { day: "numeric", month: "short", year });
}

/** @param {Schedule} schedule */
function datesInWords({ firstDay, lastDay }) {
  if (firstDay && lastDay) {
    return [...new Set([firstDay, lastDay])].map(dateInWords).join(" to ");
  }
  return firstDay ? `from ${dateInWords(firstDay)}` : lastDay && `until ${dateInWords(lastDay)}`;
}

/** @param {string[]} days */
function daysInWords(days) {
  const first = DAYS.indexOf(days[0]);
  if (days.length === 0 || days.length === DAYS.length) {
    return days.length === 0 ? "on no day" : "";
  }
  const isRun = days.length > 2 && days.every((day, index) => day === DAYS[first + index]);
  return isRun ? `${dayName(days[0])} to ${dayName(days[days.length - 1])}` : days.map(dayName).join(", ");
}

/**
 * @param {unknown} when
 * @returns {string[]}
 */
export function scheduleInWords(when) {
  const schedule = scheduleOf(when);
  if (!schedule) {
    return [when].flat().map((condition) => Object.values(Object(condition)).flat().join(", "));
  }
  const hours = schedule.start && `${schedule.start} to ${schedule.end || "midnight"}`;
  return [datesInWords(schedule), daysInWords(schedule.days), hours].filter(Boolean);
}
