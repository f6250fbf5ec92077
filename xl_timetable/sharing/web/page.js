// The address says what is shown, so every view has a link, and the back button works.

// The list of weeks leaves out the year, for which a phone has no room.
function weekName(days, number, year) {
  if (!days.length || !days[0].date) return `Week ${number}`;
  return `Week ${number}: ${dateText(days[0].date)} – ${dateText(days[days.length - 1].date, { year })}`;
}

class Page {
  constructor(contents) {
    this.contents = contents;
    this.directory = new Directory(contents.everyone);
    this.title = document.title;
    const weeks = contents.weeks.map((days, at) => new Option(weekName(days, at + 1), at + 1));
    fill(byId("chosen"), [new Option("All weeks", "all"), ...weeks]);
    byId("weeks").hidden = !weeks.length;
    byId("unread").hidden = true;
    this.listen();
    this.follow();
  }

  listen() {
    const [search, chosen] = [byId("search"), byId("chosen")];
    addEventListener("hashchange", () => this.follow(true));
    // A link to where we are changes no address, yet it must close the search.
    addEventListener("click", ({ target }) => {
      const link = target.closest("a[href^='#']");
      if (link && link.hash === location.hash) this.follow(true);
    });
    search.addEventListener("input", () => (search.value ? this.showDirectory() : this.follow()));
    search.addEventListener("keydown", (event) => {
      if (event.isComposing || byId("directory").hidden) return;
      const [best] = this.directory.matching(search.value);
      if (!best || !(event.key === "ArrowDown" || (event.key === "Enter" && search.value))) return;
      event.preventDefault();
      const link = [...byId("lists").querySelectorAll("a")].find((one) => one.hash === addressOf(best));
      if (event.key === "Enter") link.click();
      else byId("lists").querySelector("a").focus();
    });
    const turnTo = (index) => {
      if (chosen.options[index]) location.hash = addressOf(this.who, chosen.options[index].value);
    };
    chosen.addEventListener("change", () => turnTo(chosen.selectedIndex));
    byId("earlier").addEventListener("click", () => turnTo(chosen.selectedIndex - 1));
    byId("later").addEventListener("click", () => turnTo(chosen.selectedIndex + 1));
    byId("print").addEventListener("click", () => print());
  }

  follow(isAMove) {
    const [role, name, week] = location.hash.slice(1).split("/");
    const before = byId("timetable").hidden ? null : this.who;
    byId("search").value = "";
    try {
      this.who = this.contents.find(role, decodeURIComponent(name));
    } catch {
      this.who = undefined; // The link was cut short in the middle of a letter.
    }
    const isOffered = [...byId("chosen").options].some((option) => option.value === week);
    if (this.who) this.showWeek(isOffered ? week : this.thisWeek());
    else this.showDirectory(role && "That link is to a name that this timetable does not have. Choose one below.");
    // Turning the week leaves the focus on the control that did it.
    if (isAMove && this.who !== before) {
      byId(this.who ? "name" : "invitation").focus({ preventScroll: true });
      scrollTo(0, 0);
    }
  }

  // During the term, the week of the next day that is in the timetable.
  thisWeek() {
    const { weeks } = this.contents;
    const now = today();
    const hasBegun = weeks.some((days) => days.some((day) => day.date && day.date <= now));
    const next = weeks.findIndex((days) => days.some((day) => day.date >= now));
    return hasBegun && next >= 0 ? String(next + 1) : "all";
  }

  showDirectory(notice) {
    [byId("directory").hidden, byId("timetable").hidden] = [false, true];
    document.title = this.title;
    this.directory.show(byId("search").value, notice);
  }

  showWeek(week) {
    const { who, contents } = this;
    const chosen = byId("chosen");
    [byId("directory").hidden, byId("timetable").hidden] = [true, false];
    document.title = `${who.name} – ${this.title}`;
    byId("role").textContent = who.role;
    fill(byId("name"), [isolated(who.name)]);
    chosen.value = week;
    byId("earlier").setAttribute("aria-disabled", chosen.selectedIndex === 0);
    byId("later").setAttribute("aria-disabled", chosen.selectedIndex === contents.weeks.length);
    const showing = week === "all" ? "All weeks" : weekName(contents.weeks[week - 1], week, "numeric");
    byId("showing").textContent = contents.weeks.length ? showing : "";
    new WeekView(contents, who, week).draw(byId("week"));
    this.offerCalendar();
  }

  offerCalendar() {
    const link = byId("calendar");
    link.hidden = !this.contents.data.calendar;
    if (link.hidden) return;
    URL.revokeObjectURL(link.href);
    link.href = URL.createObjectURL(this.contents.calendarOf(this.who));
    link.download = `${Array.from(this.who.name).slice(0, 60).join("")}.ics`;
  }
}

keepFitted();
readContents().then((contents) => new Page(contents));
