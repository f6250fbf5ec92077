// The lists of classes, lecturers and rooms, and searching them.

const ROLES = new Map([["class", "Classes"], ["lecturer", "Lecturers"], ["room", "Rooms"]]);
// Letters that Unicode does not take apart, and those that Arabic and Persian keyboards type differently.
const PLAIN_LETTERS = new Map(Object.entries({
  ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ð: "d", þ: "th", ħ: "h", ı: "i", ς: "σ",
  "\u0649": "\u064a", "\u06cc": "\u064a", "\u06a9": "\u0643", "\u0629": "\u0647", "\u0640": "",
}));

function searchWords(text) {
  const bare = text.normalize("NFKD").toLowerCase().replace(/[\p{M}\p{Cf}'’ʼ]/gu, "");
  const plain = Array.from(bare, (letter) => (PLAIN_LETTERS.has(letter) ? PLAIN_LETTERS.get(letter) : letter));
  return plain.join("").split(/[\s.,]+/).filter(Boolean);
}

class Directory {
  constructor(everyone) {
    const order = new Intl.Collator(undefined, { numeric: true });
    const sorted = [...everyone].sort((one, other) => order.compare(one.name, other.name));
    this.entries = [...ROLES.keys()]
      .flatMap((role) => sorted.filter((who) => who.role === role))
      .map((who) => ({ who, key: searchWords(who.name).join(" ") }));
  }

  // Those whose name holds every word. A name that was typed in full comes first, then those that begin so.
  matching(query) {
    const words = searchWords(query);
    const whole = words.join(" ");
    const found = this.entries.filter(({ key }) => words.every((word) => key.includes(word)));
    const closeness = ({ key }) => (key === whole) + key.startsWith(whole);
    return found.sort((one, other) => closeness(other) - closeness(one)).map(({ who }) => who);
  }

  show(query, notice) {
    const found = this.matching(query);
    const sections = [];
    for (const [role, heading] of ROLES) {
      const list = element("ul");
      fill(list, found.filter((who) => who.role === role).map((who) => element("li", "", linkTo(who))));
      const count = element("span", "count", ` ${list.children.length}`);
      if (list.children.length) sections.push(element("section", "", element("h2", "", heading, count), list));
    }
    fill(byId("lists"), sections);
    const count = found.length ? `${found.length} found.` : "No class, lecturer or room has that name.";
    byId("found").textContent = notice || (query.trim() ? count : "");
  }
}
