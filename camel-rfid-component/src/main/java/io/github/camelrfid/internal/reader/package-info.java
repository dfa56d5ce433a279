/** The interfaces that a protocol implements, and an endpoint's view of its readers: initialization, heartbeats and pushed reads. */
@NullMarked
package io.github.camelrfid.internal.reader;

import org.jspecify.annotations.NullMarked;
