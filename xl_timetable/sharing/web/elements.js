// Making elements. Users' words enter the page only here, and only as text nodes.

const byId = (id) => document.getElementById(id);

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  for (const child of children) if (child) made.append(child);
  return made;
}

// A name keeps its own direction, and cannot reorder what stands beside it.
const isolated = (text) => element("bdi", "", text);

function fill(parent, children) {
  parent.textContent = "";
  for (const child of children) parent.append(child);
}

// "#class/Physics%201/3". Mail programs drop a link's last bracket or full stop, so those are escaped too.
function addressOf(who, week) {
  const escape = (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
  return `#${who.role}/${encodeURIComponent(who.name).replace(/[.!'()*]/g, escape)}${week ? `/${week}` : ""}`;
}

function linkTo(who, week) {
  const link = element("a", "", isolated(who.name));
  link.href = addressOf(who, week);
  return link;
}
