/**
 * Defines the interfaces that each reader protocol implements. It also contains the code with which an endpoint
 * initializes a reader, sends heartbeats to it and receives its pushed reads.
 */
@NullMarked
package io.github.camelrfid.internal.reader;

import org.jspecify.annotations.NullMarked;
