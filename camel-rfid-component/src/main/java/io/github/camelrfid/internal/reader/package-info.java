/**
 * What a reader family implements, and a reader as an endpoint sees it: named, set up, and kept alive.
 * Uses the session and the links.
 */
@NullMarked
package io.github.camelrfid.internal.reader;

import org.jspecify.annotations.NullMarked;
