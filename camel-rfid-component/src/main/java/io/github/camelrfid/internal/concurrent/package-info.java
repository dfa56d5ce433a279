/** Threads, time and reference counting. This package knows nothing of readers. */
@NullMarked
package io.github.camelrfid.internal.concurrent;

import org.jspecify.annotations.NullMarked;
