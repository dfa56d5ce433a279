// The zone, the search text and the selected tag are kept in the page's address, so every view can be linked to.

const listeners = [];

export function currentView() {
  const parameters = new URLSearchParams(location.search);
  return { zone: parameters.get('zone') ?? '', q: parameters.get('q') ?? '', tag: parameters.get('tag') ?? '' };
}

/** Returns the address of the current view with the given changes. */
export function linkTo(changes) {
  const entries = Object.entries({ ...currentView(), ...changes }).filter(([, value]) => value);
  return entries.length === 0 ? '.' : `?${new URLSearchParams(entries)}`;
}

/** Changes the view. Typing in the search field replaces the history entry, and any other change adds one. */
export function navigate(changes) {
  if ('q' in changes) {
    history.replaceState(null, '', linkTo(changes));
  } else {
    history.pushState(null, '', linkTo(changes));
  }
  notify();
}

/** Calls the listener now, and after each change of the view. */
export function onNavigation(listener) {
  listeners.push(listener);
  listener(currentView());
}

/** Opens a tag in this page, unless the click asks for a new tab or window. */
export function openTagOnClick(click, tagId) {
  if (!click.ctrlKey && !click.metaKey && !click.shiftKey) {
    click.preventDefault();
    navigate({ tag: tagId });
  }
}

function notify() {
  listeners.forEach((listener) => listener(currentView()));
}

window.addEventListener('popstate', notify);
