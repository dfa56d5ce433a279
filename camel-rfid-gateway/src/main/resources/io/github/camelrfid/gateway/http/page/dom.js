// Helpers that update the page in place. Data reaches the page only through textContent, so it is never parsed as HTML.

export function byId(id) {
  return document.getElementById(id);
}

/** Sets an element's text. An unchanged text is left alone, which keeps the user's selection. */
export function setText(element, text) {
  const value = String(text ?? '');
  if (element.textContent !== value) {
    element.textContent = value;
  }
}

export function field(root, name) {
  return root.dataset.field === name ? root : root.querySelector(`[data-field="${name}"]`);
}

/** Sets the text of each element under root whose data-field is a key of texts. */
export function fill(root, texts) {
  for (const [name, text] of Object.entries(texts)) {
    setText(field(root, name), text);
  }
}

/**
 * Makes the children of parent show the items. An item keeps its element for as long as its key is in the list, so the
 * keyboard focus survives an update.
 */
export function syncList(parent, templateId, items, keyOf, update) {
  const keys = items.map((item) => String(keyOf(item)));
  const wanted = new Set(keys);
  const elements = new Map();
  for (const child of Array.from(parent.children)) {
    if (wanted.has(child.dataset.key) && !elements.has(child.dataset.key)) {
      elements.set(child.dataset.key, child);
    } else {
      child.remove();
    }
  }
  items.forEach((item, index) => {
    const element = elements.get(keys[index]) ?? byId(templateId).content.firstElementChild.cloneNode(true);
    elements.delete(keys[index]);
    element.dataset.key = keys[index];
    update(element, item);
    if (parent.children[index] !== element) {
      parent.insertBefore(element, parent.children[index] ?? null);
    }
  });
}
