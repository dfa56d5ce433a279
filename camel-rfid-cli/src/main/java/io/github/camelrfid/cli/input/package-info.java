/** Reads text from files and standard input. */
@NullMarked
package io.github.camelrfid.cli.input;

import org.jspecify.annotations.NullMarked;
