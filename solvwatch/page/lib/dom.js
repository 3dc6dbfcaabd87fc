// Panels describe themselves afresh on every change. `patch` then alters only what differs,
// so focus, typed text and scroll positions stay. A string only ever becomes a text node.

const HANDLERS = ["onclick", "oninput", "onchange", "onpaste", "onsubmit"];

export const h = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name === "key") element.identity = `key:${value}`;
    else if (HANDLERS.includes(name)) element[name] = value;
    else if (value != null && value !== false) element.setAttribute(name, value === true ? "" : value);
  }
  append(element, children, "");
  return element;
}

// A child without a key is known by its place, which an absent sibling does not shift.
function append(element, children, path) {
  children.forEach((child, place) => {
    if (Array.isArray(child)) return append(element, child, `${path}${place}.`);
    if (child == null || child === false) return;
    const node = child instanceof Node ? child : document.createTextNode(child);
    node.identity = `${node.nodeName} ${node.identity ?? path + place}`;
    element.append(node);
  });
}

// Once a person has touched a control, its attributes no longer say what it shows.
function shownProperty(element) {
  if (element.nodeName === "SELECT") return "value";
  if (element.nodeName !== "INPUT" || element.type === "file") return null;
  return ["checkbox", "radio"].includes(element.type) ? "checked" : "value";
}

export function patch(shown, wanted) {
  if (shown.nodeType === Node.TEXT_NODE) {
    if (shown.textContent !== wanted.textContent) shown.textContent = wanted.textContent;
    return;
  }
  for (const name of shown.getAttributeNames()) if (!wanted.hasAttribute(name)) shown.removeAttribute(name);
  for (const { name, value } of wanted.attributes) {
    if (shown.getAttribute(name) !== value) shown.setAttribute(name, value);
  }
  for (const name of HANDLERS) shown[name] = wanted[name];

  const property = shownProperty(wanted);
  const content = property && wanted[property];

  const children = [...wanted.childNodes];
  const identities = new Set(children.map((child) => child.identity));
  const kept = new Map();
  for (const child of [...shown.childNodes]) {
    if (identities.has(child.identity) && !kept.has(child.identity)) kept.set(child.identity, child);
    else child.remove();
  }
  let next = shown.firstChild;
  for (const child of children) {
    const old = kept.get(child.identity);
    kept.delete(child.identity);
    if (old) patch(old, child);
    if (old && old === next) next = next.nextSibling;
    else shown.insertBefore(old ?? child, next);
  }
  if (property && shown[property] !== content) shown[property] = content;
}
