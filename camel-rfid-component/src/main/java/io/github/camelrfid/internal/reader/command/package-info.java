/**
 * Operations: the rows of a command table and the procedures over them, checked into a plan before anything is sent.
 * Uses fields and the session, and knows no family.
 */
@NullMarked
package io.github.camelrfid.internal.reader.command;

import org.jspecify.annotations.NullMarked;
