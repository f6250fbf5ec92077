// Reading what contents.py wrote.

async function readContents() {
  const data = JSON.parse(byId("data").textContent);
  if (typeof data !== "string") return new Contents(data);
  const bytes = Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Contents(await new Response(stream).json());
}

// No line of a calendar is longer than 75 bytes.
function folded(lines) {
  const encoder = new TextEncoder();
  let size = 0;
  return lines.replace(/\\[^]|[^]/gu, (piece) => {
    const bytes = encoder.encode(piece).length;
    size = "\r\n".includes(piece) ? 0 : size + bytes;
    if (size <= 75) return piece;
    size = 1 + bytes;
    return `\r\n ${piece}`;
  });
}

class Contents {
  constructor(data) {
    this.data = data;
    this.weeks = data.weeks.map((days) =>
      days.map(([number, label, follows, date, note]) => ({ number, label, follows, date, note })));
    this.everyone = data.everyone.map(([role, name, nameLine, runs]) =>
      ({ role, name: data.texts[name], nameLine, runs }));
    this.named = new Map(this.everyone.map((who) => [`${who.role}/${who.name}`, who]));
  }

  find(role, name) {
    return this.named.get(`${role}/${name}`);
  }

  meetingsOf(who) {
    const meetings = [];
    let number = 0;
    let endOfId = "";
    for (const step of who.runs) {
      if (typeof step === "string") endOfId = step;
      else meetings.push(this.meeting((number += step), endOfId));
    }
    return meetings;
  }

  // `day` is its day of Week, or -1 if it is no longer held so. `held` numbers the days of the term that have it.
  meeting(number, endOfId) {
    const { texts, meetings, lectures, times, repeats } = this.data;
    const text = (at) => texts[at];
    const [lecture, room, time, startOfId, repeat, words] = meetings.map((column) => column[number]);
    const [course, lecturers, classes, tags, option] = lectures.map((column) => column[lecture]);
    const [day, start, end, held] = times[time];
    const names = [room, course, ...lecturers, ...classes].map(text);
    const spelt = (at) => text(at).replace(/[\x0e-\x1f]/g, (standIn) => names[standIn.charCodeAt(0) - 0x0e]);
    const events = repeats[repeat].map(([suffix, when, revision], at) =>
      `BEGIN:VEVENT\r\nUID:${startOfId}${endOfId}${suffix}\r\n` +
      `${folded(spelt(words[at]))}${text(when)}${text(revision)}END:VEVENT\r\n`);
    return {
      day, start, end, held, events,
      course: text(course), room: text(room), option: text(option),
      lecturers: lecturers.map(text), classes: classes.map(text), tags: tags.map(text),
    };
  }

  // The file that ics.py writes, from the same pieces.
  calendarOf(who) {
    const [opening, zone] = this.data.calendar;
    const events = this.meetingsOf(who).flatMap((meeting) => meeting.events).join("");
    return new Blob([opening, folded(who.nameLine), zone, events, "END:VCALENDAR\r\n"], { type: "text/calendar" });
  }
}
