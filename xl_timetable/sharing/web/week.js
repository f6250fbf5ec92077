// One week of one class, lecturer or room. It is a list for each day, which page.css lays out as a grid if it fits.

const HUES = 7;
const MOST_LANES = 18;
const MOST_NAMES = 6;
const MOST_PERIODS_UNTRIMMED = 14;
const RIGHT_TO_LEFT = /^\P{L}*[\u0590-\u08ff]/u;

const clockText = (minutes) => `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}`;
const dateText = (date, more) =>
  new Date(`${date}T12:00`).toLocaleDateString("en-GB", { day: "numeric", month: "short", ...more });

function today() {
  const now = new Date();
  return new Date(now - now.getTimezoneOffset() * 60000).toISOString().slice(0, 10);
}

// Gives each meeting a lane, and the number of `lanes` among those that it overlaps, directly or not.
function sideBySide(meetings) {
  const placed = meetings.map((meeting) => ({ ...meeting })).sort((a, b) => a.start - b.start || b.end - a.end);
  let together = [];
  let ends = [];
  for (const meeting of placed) {
    if (ends.every((end) => end <= meeting.start)) [together, ends] = [[], []];
    const free = ends.findIndex((end) => end <= meeting.start);
    meeting.lane = free < 0 ? ends.length : free;
    ends[meeting.lane] = meeting.end;
    together.push(meeting);
    for (const one of together) one.lanes = ends.length;
  }
  return placed;
}

class WeekView {
  // `week` counts from 1, or is "all" for the timetable as Schedule has it, without dates.
  constructor(contents, who, week) {
    Object.assign(this, { contents, who, week, data: contents.data });
    this.meetings = contents.meetingsOf(who);
    this.courses = [...new Set(this.meetings.map((meeting) => this.headingOf(meeting)))];
    const days = contents.weeks[week - 1] || this.data.days.map((label, follows) => ({ label, follows }));
    const isOn = (meeting, day) => (week === "all" ? meeting.day === day.follows : meeting.held.includes(day.number));
    this.days = days.map((day) => ({ ...day, meetings: sideBySide(this.meetings.filter((one) => isOn(one, day))) }));
  }

  draw(parent) {
    parent.removeAttribute("style");
    parent.dir = RIGHT_TO_LEFT.test(this.data.days[0] || "") ? "rtl" : "ltr";
    if (!this.data.days.length) {
      parent.className = "periods";
      return fill(parent, [this.list(sideBySide(this.meetings), "No lectures")]);
    }
    const lanes = this.days.map((day) => Math.max(1, ...day.meetings.map((meeting) => meeting.lanes)));
    parent.className = lanes.reduce((sum, one) => sum + one, 0) <= MOST_LANES ? "fits" : "crowded";
    this.cutRows();
    parent.style.setProperty("--columns", lanes.map((count) => `minmax(0, ${(1 + count) / 2}fr)`).join(" "));
    parent.style.setProperty("--rows", this.rowHeights());
    fill(parent, [this.ruling(), ...this.days.map((day, column) => this.day(day, column))]);
  }

  // How far down a minute lies, in periods.
  depthOf(minute, isEnd) {
    const { bells } = this.data;
    const period = bells.findIndex(([, end]) => (isEnd ? minute <= end : minute < end));
    if (period < 0) return bells.length;
    const [start, end] = bells[period];
    return period + Math.max(0, (minute - start) / (end - start || 1));
  }

  spanOf(meeting) {
    return [this.depthOf(meeting.start, false), this.depthOf(meeting.end, true)];
  }

  // The grid has a line at each bell, and wherever a lecture starts or ends. Rows grow to hold their text.
  cutRows() {
    this.periods = [...this.data.periods.keys()];
    const spans = this.meetings.map((meeting) => this.spanOf(meeting));
    if (this.periods.length > MOST_PERIODS_UNTRIMMED && spans.length) {
      this.periods = this.periods.filter((at) =>
        spans.some(([start]) => start < at + 1) && spans.some(([, end]) => end > at));
    }
    const shown = this.days.flatMap((day) => day.meetings.flatMap((meeting) => this.spanOf(meeting)));
    this.cuts = [...new Set([...this.periods.flatMap((at) => [at, at + 1]), ...shown])].sort((a, b) => a - b);
  }

  rowHeights() {
    const period = Math.min(4.4, Math.max(1.5, 34 / this.periods.length));
    return this.cuts.slice(1).map((cut, at) => `minmax(${(cut - this.cuts[at]) * period}em, auto)`).join(" ");
  }

  place(made, column, [start, end]) {
    made.style.gridColumn = column + 2;
    made.style.gridRow = `${this.cuts.indexOf(start) + 2} / ${this.cuts.indexOf(end) + 2}`;
    return made;
  }

  // Each lecture says its own time, so a screen reader is spared the hours and the empty cells.
  ruling() {
    const ruling = element("div", "ruling");
    ruling.setAttribute("aria-hidden", "true");
    const closed = new Map(this.data.closed.map(([day, period, label]) => [`${day} ${period}`, label]));
    for (const period of this.periods) {
      const span = [period, period + 1];
      ruling.append(this.place(element("div", "hour", isolated(this.data.periods[period])), -1, span));
      this.days.forEach((day, column) => {
        const label = closed.get(`${day.follows} ${period}`);
        const isShut = day.follows < 0 || label !== undefined;
        ruling.append(this.place(element("div", isShut ? "cell shut" : "cell", label && isolated(label)), column, span));
      });
    }
    return ruling;
  }

  day(day, column) {
    const isToday = day.date === today();
    const date = day.date && element("bdi", "date", dateText(day.date));
    const note = [isToday && "Today", day.note].filter(Boolean).join(", ");
    const heading = element("h2", "", isolated(day.label), " ", date, " ", note && element("bdi", "note", note));
    heading.style.gridColumn = column + 2;
    const list = this.list(day.meetings, day.follows < 0 ? "" : "No lectures");
    day.meetings.forEach((meeting, at) => this.place(list.children[at], column, this.spanOf(meeting)));
    const section = element("section", "day", heading, list);
    if (isToday) section.setAttribute("aria-current", "date");
    return section;
  }

  list(meetings, ifEmpty) {
    if (!meetings.length) return element("p", "free", ifEmpty && isolated(ifEmpty));
    const list = element("ol");
    list.setAttribute("role", "list"); // Safari forgets that a list without bullets is one.
    fill(list, meetings.map((meeting) => this.card(meeting)));
    return list;
  }

  headingOf(meeting) {
    return meeting.course || (this.who.role === "lecturer" ? meeting.classes : meeting.lecturers).join(", ");
  }

  card(meeting) {
    const lines = [
      meeting.course && element("p", "", isolated(meeting.course)),
      this.names("lecturer", meeting.lecturers),
      this.names("class", meeting.classes),
    ].filter(Boolean);
    if (!lines.length) lines.push(element("p", "", "Lecture"));
    lines[0].className = "what";
    const room = this.names("room", this.roomsOf(meeting));
    const tags = [...meeting.tags, this.who.role === "class" && meeting.option && `Option: ${meeting.option}`];
    const details = element("div", "", ...lines, room, ...tags.map((tag) => tag && element("bdi", "tag", tag)));
    const hue = this.courses.indexOf(this.headingOf(meeting)) % HUES;
    const card = element("li", `lecture hue${hue}`, element("p", "when", isolated(this.hoursOf(meeting))), details);
    card.style.setProperty("--lane", meeting.lane);
    card.style.setProperty("--lanes", meeting.lanes);
    return card;
  }

  roomsOf({ room }) {
    const parts = room.split(" + ");
    const isSeveral = !this.contents.find("room", room) && parts.every((part) => this.contents.find("room", part));
    return isSeveral ? parts : [room].filter(Boolean);
  }

  hoursOf(meeting) {
    const { hasClock, periods } = this.data;
    if (hasClock) return `${clockText(meeting.start)}–${clockText(meeting.end)}`;
    const [start, end] = periods.length ? this.spanOf(meeting) : [meeting.start, meeting.end];
    const labels = [...new Set([Math.floor(start), Math.ceil(end) - 1])].map((at) => periods[at] || String(at + 1));
    const isNumbered = labels.every((label) => /^\d+$/.test(label));
    return isNumbered ? `Period${labels.length > 1 ? "s" : ""} ${labels.join("–")}` : labels.join(" – ");
  }

  // Links to the others who take part. The viewer's own name goes without saying.
  names(role, names) {
    const others = names.filter((name) => role !== this.who.role || name !== this.who.name);
    if (!others.length) return null;
    const shown = others.length > MOST_NAMES ? others.slice(0, MOST_NAMES - 1) : others;
    const line = element("p", role, others.length < names.length && "with ");
    shown.forEach((name, at) => {
      const who = this.contents.find(role, name);
      line.append(at ? ", " : "", who ? linkTo(who, this.contents.weeks.length && this.week) : isolated(name));
    });
    if (shown.length < others.length) line.append(" ", isolated(`and ${others.length - shown.length} more`));
    return line;
  }
}
